package dev.linchpin.algebraic;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The product on the Vector API. Four rows by three vectors of sums stay in registers, which with
 * their operands fills the sixteen of AVX2. Load this class only if the module is present.
 */
final class VectorProduct implements Product {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Without the instruction, Java emulates a fused multiply-add in BigDecimal. */
  static boolean supported() {
    return LANES > 1 && WIDTH % (3 * LANES) == 0 && fusesInHardware();
  }

  private static boolean fusesInHardware() {
    try {
      HotSpotDiagnosticMXBean jvm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | NoClassDefFoundError notHotSpot) {
      return false;
    }
  }

  @Override
  public void add(double[] tile, double[] block, double[] sums) {
    for (int row = 0; row < SIDE; row += 4) {
      for (int column = 0; column < WIDTH; column += 3 * LANES) {
        addCorner(tile, row * SIDE, block, column, sums, row * WIDTH + column);
      }
    }
  }

  private static void addCorner(
      double[] tile, int row, double[] block, int column, double[] sums, int at) {
    DoubleVector s00 = DoubleVector.fromArray(SPECIES, sums, at);
    DoubleVector s01 = DoubleVector.fromArray(SPECIES, sums, at + LANES);
    DoubleVector s02 = DoubleVector.fromArray(SPECIES, sums, at + 2 * LANES);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, sums, at + WIDTH);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, sums, at + WIDTH + LANES);
    DoubleVector s12 = DoubleVector.fromArray(SPECIES, sums, at + WIDTH + 2 * LANES);
    DoubleVector s20 = DoubleVector.fromArray(SPECIES, sums, at + 2 * WIDTH);
    DoubleVector s21 = DoubleVector.fromArray(SPECIES, sums, at + 2 * WIDTH + LANES);
    DoubleVector s22 = DoubleVector.fromArray(SPECIES, sums, at + 2 * WIDTH + 2 * LANES);
    DoubleVector s30 = DoubleVector.fromArray(SPECIES, sums, at + 3 * WIDTH);
    DoubleVector s31 = DoubleVector.fromArray(SPECIES, sums, at + 3 * WIDTH + LANES);
    DoubleVector s32 = DoubleVector.fromArray(SPECIES, sums, at + 3 * WIDTH + 2 * LANES);
    for (int k = 0; k < SIDE; k++) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, block, k * WIDTH + column);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, block, k * WIDTH + column + LANES);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, block, k * WIDTH + column + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, tile[row + k]);
      s00 = a0.fma(b0, s00);
      s01 = a0.fma(b1, s01);
      s02 = a0.fma(b2, s02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, tile[row + SIDE + k]);
      s10 = a1.fma(b0, s10);
      s11 = a1.fma(b1, s11);
      s12 = a1.fma(b2, s12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, tile[row + 2 * SIDE + k]);
      s20 = a2.fma(b0, s20);
      s21 = a2.fma(b1, s21);
      s22 = a2.fma(b2, s22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, tile[row + 3 * SIDE + k]);
      s30 = a3.fma(b0, s30);
      s31 = a3.fma(b1, s31);
      s32 = a3.fma(b2, s32);
    }
    s00.intoArray(sums, at);
    s01.intoArray(sums, at + LANES);
    s02.intoArray(sums, at + 2 * LANES);
    s10.intoArray(sums, at + WIDTH);
    s11.intoArray(sums, at + WIDTH + LANES);
    s12.intoArray(sums, at + WIDTH + 2 * LANES);
    s20.intoArray(sums, at + 2 * WIDTH);
    s21.intoArray(sums, at + 2 * WIDTH + LANES);
    s22.intoArray(sums, at + 2 * WIDTH + 2 * LANES);
    s30.intoArray(sums, at + 3 * WIDTH);
    s31.intoArray(sums, at + 3 * WIDTH + LANES);
    s32.intoArray(sums, at + 3 * WIDTH + 2 * LANES);
  }
}
