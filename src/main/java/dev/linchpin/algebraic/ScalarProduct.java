package dev.linchpin.algebraic;

/** The product for JVMs without the Vector API. Eight sums stay in registers. */
final class ScalarProduct implements Product {
  @Override
  public void add(double[] tile, double[] block, double[] sums) {
    for (int row = 0; row < SIDE; row += 2) {
      for (int column = 0; column < WIDTH; column += 4) {
        addCorner(tile, row * SIDE, block, column, sums, row * WIDTH + column);
      }
    }
  }

  private static void addCorner(
      double[] tile, int row, double[] block, int column, double[] sums, int at) {
    double upper0 = 0;
    double upper1 = 0;
    double upper2 = 0;
    double upper3 = 0;
    double lower0 = 0;
    double lower1 = 0;
    double lower2 = 0;
    double lower3 = 0;
    for (int k = 0; k < SIDE; k++) {
      double upper = tile[row + k];
      double lower = tile[row + SIDE + k];
      int from = k * WIDTH + column;
      upper0 += upper * block[from];
      lower0 += lower * block[from];
      upper1 += upper * block[from + 1];
      lower1 += lower * block[from + 1];
      upper2 += upper * block[from + 2];
      lower2 += lower * block[from + 2];
      upper3 += upper * block[from + 3];
      lower3 += lower * block[from + 3];
    }
    sums[at] += upper0;
    sums[at + 1] += upper1;
    sums[at + 2] += upper2;
    sums[at + 3] += upper3;
    sums[at + WIDTH] += lower0;
    sums[at + WIDTH + 1] += lower1;
    sums[at + WIDTH + 2] += lower2;
    sums[at + WIDTH + 3] += lower3;
  }
}
