package io.tuckerflow.linalg;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Register tiles of inner products, for vectors at least one register long.
 *
 * <p>Masked loads are slow on Java 17. So a ragged end is read as the last whole register of the
 * range, and the other operand has zeros in the lanes that were covered already. The tiles are
 * written out because a vector stays in a register only while it is a local variable.
 */
final class DotTiles {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  static final int ROWS = 5;
  static final int COLUMNS = 4;

  /** The most entries of a vector in a panel, which then stays in the first cache. */
  static final int DEPTH = 512;

  /** A register of zeros, then one of ones: loaded from offset k, it keeps the last k lanes. */
  private static final double[] RAMP = new double[2 * LANES];

  static {
    Arrays.fill(RAMP, LANES, 2 * LANES, 1);
  }

  /** A range of up to {@link #ROWS} vectors, each {@link #DEPTH} after the last. */
  private final double[] panel = new double[ROWS * DEPTH];

  private final double[] lanes = new double[ROWS * COLUMNS * LANES];

  double one(double[] a, double[] b, int length) {
    int last = length - LANES;
    DoubleVector ragged = fromArray(SPECIES, RAMP, length % LANES);
    DoubleVector sum = fromArray(SPECIES, a, last).mul(ragged).mul(fromArray(SPECIES, b, last));
    int k = 0;
    if (length >= 8 * LANES) {
      // Four sums, since one would wait for each addition to finish.
      DoubleVector s1 = DoubleVector.zero(SPECIES);
      DoubleVector s2 = s1;
      DoubleVector s3 = s1;
      for (; k <= length - 4 * LANES; k += 4 * LANES) {
        sum = fromArray(SPECIES, a, k).fma(fromArray(SPECIES, b, k), sum);
        s1 = fromArray(SPECIES, a, k + LANES).fma(fromArray(SPECIES, b, k + LANES), s1);
        s2 = fromArray(SPECIES, a, k + 2 * LANES).fma(fromArray(SPECIES, b, k + 2 * LANES), s2);
        s3 = fromArray(SPECIES, a, k + 3 * LANES).fma(fromArray(SPECIES, b, k + 3 * LANES), s3);
      }
      sum = sum.add(s1).add(s2.add(s3));
    }
    for (; k <= last; k += LANES) {
      sum = fromArray(SPECIES, a, k).fma(fromArray(SPECIES, b, k), sum);
    }
    sum.intoArray(lanes, 0);
    return total(0);
  }

  /** Loads the panel with a range of the vectors from a[first] on. */
  void pack(double[][] a, int first, int rows, int from, int to) {
    int ragged = (to - from) % LANES;
    int whole = to - from - ragged;
    for (int row = 0; row < rows; row++) {
      System.arraycopy(a[first + row], from, panel, row * DEPTH, whole);
      if (ragged > 0) {
        DoubleVector end = fromArray(SPECIES, a[first + row], to - LANES);
        end.mul(fromArray(SPECIES, RAMP, ragged)).intoArray(panel, row * DEPTH + whole);
      }
    }
  }

  /** Multiplies the panel by the vectors from b[j] on, repeating b[lastJ] where they run out. */
  @SuppressWarnings("checkstyle:MethodLength") // one line for each register
  void multiply(double[][] b, int j, int lastJ, int from, int to) {
    double[] b0 = b[j];
    double[] b1 = b[Math.min(j + 1, lastJ)];
    double[] b2 = b[Math.min(j + 2, lastJ)];
    double[] b3 = b[Math.min(j + 3, lastJ)];
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector s00 = zero;
    DoubleVector s01 = zero;
    DoubleVector s02 = zero;
    DoubleVector s03 = zero;
    DoubleVector s10 = zero;
    DoubleVector s11 = zero;
    DoubleVector s12 = zero;
    DoubleVector s13 = zero;
    DoubleVector s20 = zero;
    DoubleVector s21 = zero;
    DoubleVector s22 = zero;
    DoubleVector s23 = zero;
    DoubleVector s30 = zero;
    DoubleVector s31 = zero;
    DoubleVector s32 = zero;
    DoubleVector s33 = zero;
    DoubleVector s40 = zero;
    DoubleVector s41 = zero;
    DoubleVector s42 = zero;
    DoubleVector s43 = zero;
    for (int k = 0; k < to - from; k += LANES) {
      int at = Math.min(from + k, to - LANES);
      DoubleVector y0 = fromArray(SPECIES, b0, at);
      DoubleVector y1 = fromArray(SPECIES, b1, at);
      DoubleVector y2 = fromArray(SPECIES, b2, at);
      DoubleVector y3 = fromArray(SPECIES, b3, at);
      DoubleVector x0 = fromArray(SPECIES, panel, k);
      s00 = x0.fma(y0, s00);
      s01 = x0.fma(y1, s01);
      s02 = x0.fma(y2, s02);
      s03 = x0.fma(y3, s03);
      DoubleVector x1 = fromArray(SPECIES, panel, k + DEPTH);
      s10 = x1.fma(y0, s10);
      s11 = x1.fma(y1, s11);
      s12 = x1.fma(y2, s12);
      s13 = x1.fma(y3, s13);
      DoubleVector x2 = fromArray(SPECIES, panel, k + 2 * DEPTH);
      s20 = x2.fma(y0, s20);
      s21 = x2.fma(y1, s21);
      s22 = x2.fma(y2, s22);
      s23 = x2.fma(y3, s23);
      DoubleVector x3 = fromArray(SPECIES, panel, k + 3 * DEPTH);
      s30 = x3.fma(y0, s30);
      s31 = x3.fma(y1, s31);
      s32 = x3.fma(y2, s32);
      s33 = x3.fma(y3, s33);
      DoubleVector x4 = fromArray(SPECIES, panel, k + 4 * DEPTH);
      s40 = x4.fma(y0, s40);
      s41 = x4.fma(y1, s41);
      s42 = x4.fma(y2, s42);
      s43 = x4.fma(y3, s43);
    }
    s00.intoArray(lanes, 0);
    s01.intoArray(lanes, LANES);
    s02.intoArray(lanes, 2 * LANES);
    s03.intoArray(lanes, 3 * LANES);
    s10.intoArray(lanes, 4 * LANES);
    s11.intoArray(lanes, 5 * LANES);
    s12.intoArray(lanes, 6 * LANES);
    s13.intoArray(lanes, 7 * LANES);
    s20.intoArray(lanes, 8 * LANES);
    s21.intoArray(lanes, 9 * LANES);
    s22.intoArray(lanes, 10 * LANES);
    s23.intoArray(lanes, 11 * LANES);
    s30.intoArray(lanes, 12 * LANES);
    s31.intoArray(lanes, 13 * LANES);
    s32.intoArray(lanes, 14 * LANES);
    s33.intoArray(lanes, 15 * LANES);
    s40.intoArray(lanes, 16 * LANES);
    s41.intoArray(lanes, 17 * LANES);
    s42.intoArray(lanes, 18 * LANES);
    s43.intoArray(lanes, 19 * LANES);
  }

  /** One inner product of the last {@link #multiply}. */
  double product(int row, int column) {
    return total(row * COLUMNS + column);
  }

  /** Not {@code reduceLanes}: its order of addition may change when the JIT compiles it. */
  private double total(int register) {
    int at = register * LANES;
    if (LANES == 8) {
      double low = (lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]);
      return low + ((lanes[at + 4] + lanes[at + 5]) + (lanes[at + 6] + lanes[at + 7]));
    }
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += lanes[at + lane];
    }
    return sum;
  }
}
