package dev.linchpin.algebraic;

/** The product for JVMs without the Vector API. It adds in the same order, to the same bits. */
final class ScalarProduct implements Product {
  @Override
  public void extend(double[] table, int to, int from, double[] block, int at) {
    for (int column = 0; column < WIDTH; column++) {
      table[to + column] = table[from + column] + block[at + column];
    }
  }

  @Override
  public void add(long bits, double[] table, double[] sums, int at) {
    for (int group = 0; group < GROUPS; group++) {
      int subset = Product.subset(bits, group);
      if (subset != 0) {
        int from = Product.place(group, subset);
        for (int column = 0; column < WIDTH; column++) {
          sums[at + column] += table[from + column];
        }
      }
    }
  }
}
