package io.tuckerflow.linalg;

import static io.tuckerflow.linalg.Registers.LANES;
import static io.tuckerflow.linalg.Registers.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Register tiles of inner products, for vectors at least one register long.
 *
 * <p>Masked loads are slow on Java 17. So a ragged end is read as the last whole register of the
 * range, times zero in the lanes that the loop covers. The tiles are written out because a vector
 * stays in a register only while it is a local variable. None calls {@code reduceLanes}, whose
 * order of addition may change when the JIT compiles it.
 */
final class DotTiles {

  /** A larger tile would not leave the JIT registers enough, even of AVX-512's 32. */
  static final int ROWS = 5;

  static final int COLUMNS = 4;

  /** A register of zeros, then one of ones: loaded from offset k, it keeps the last k lanes. */
  private static final double[] RAMP = new double[2 * LANES];

  static {
    Arrays.fill(RAMP, LANES, 2 * LANES, 1);
  }

  private final double[] lanes = new double[ROWS * COLUMNS * LANES];
  private final double[] products = new double[ROWS * COLUMNS];

  /** One inner product, in one sum. */
  static double ofShort(double[] a, double[] b, int length) {
    int last = length - LANES;
    DoubleVector ragged = fromArray(SPECIES, RAMP, length % LANES);
    DoubleVector sum = fromArray(SPECIES, a, last).mul(ragged).mul(fromArray(SPECIES, b, last));
    for (int k = 0; k <= last; k += LANES) {
      sum = fromArray(SPECIES, a, k).fma(fromArray(SPECIES, b, k), sum);
    }
    double total = sum.lane(0) + sum.lane(1);
    if (LANES >= 4) {
      total += sum.lane(2) + sum.lane(3);
    }
    if (LANES == 8) {
      total += (sum.lane(4) + sum.lane(5)) + (sum.lane(6) + sum.lane(7));
    }
    return total;
  }

  /** One inner product in four sums, since one would wait for each addition to finish. */
  double ofLong(double[] a, double[] b, int length) {
    int last = length - LANES;
    DoubleVector ragged = fromArray(SPECIES, RAMP, length % LANES);
    DoubleVector s0 = fromArray(SPECIES, a, last).mul(ragged).mul(fromArray(SPECIES, b, last));
    DoubleVector s1 = DoubleVector.zero(SPECIES);
    DoubleVector s2 = s1;
    DoubleVector s3 = s1;
    int k = 0;
    for (; k <= length - 4 * LANES; k += 4 * LANES) {
      s0 = fromArray(SPECIES, a, k).fma(fromArray(SPECIES, b, k), s0);
      s1 = fromArray(SPECIES, a, k + LANES).fma(fromArray(SPECIES, b, k + LANES), s1);
      s2 = fromArray(SPECIES, a, k + 2 * LANES).fma(fromArray(SPECIES, b, k + 2 * LANES), s2);
      s3 = fromArray(SPECIES, a, k + 3 * LANES).fma(fromArray(SPECIES, b, k + 3 * LANES), s3);
    }
    for (; k <= last; k += LANES) {
      s0 = fromArray(SPECIES, a, k).fma(fromArray(SPECIES, b, k), s0);
    }
    s0.add(s1).add(s2.add(s3)).intoArray(lanes, 0);
    return total(lanes, 0);
  }

  /**
   * Multiplies the vectors from a[i] on by those from b[j] on, over a range of their entries. Where
   * they run out, it repeats a[lastI] or b[lastJ].
   */
  @SuppressWarnings("checkstyle:MethodLength") // one line for each register
  void multiply(double[][] a, int i, int lastI, double[][] b, int j, int lastJ, int from, int to) {
    double[] a0 = a[i];
    double[] a1 = a[Math.min(i + 1, lastI)];
    double[] a2 = a[Math.min(i + 2, lastI)];
    double[] a3 = a[Math.min(i + 3, lastI)];
    double[] a4 = a[Math.min(i + 4, lastI)];
    double[] b0 = b[j];
    double[] b1 = b[Math.min(j + 1, lastJ)];
    double[] b2 = b[Math.min(j + 2, lastJ)];
    double[] b3 = b[Math.min(j + 3, lastJ)];
    int last = to - LANES;
    // Not mul: so many calls of it can pass the JIT's limit on inlining, and then they allocate.
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector ragged = fromArray(SPECIES, RAMP, (to - from) % LANES);
    DoubleVector y0 = fromArray(SPECIES, b0, last);
    DoubleVector y1 = fromArray(SPECIES, b1, last);
    DoubleVector y2 = fromArray(SPECIES, b2, last);
    DoubleVector y3 = fromArray(SPECIES, b3, last);
    DoubleVector x = fromArray(SPECIES, a0, last).fma(ragged, zero);
    DoubleVector s00 = x.fma(y0, zero);
    DoubleVector s01 = x.fma(y1, zero);
    DoubleVector s02 = x.fma(y2, zero);
    DoubleVector s03 = x.fma(y3, zero);
    x = fromArray(SPECIES, a1, last).fma(ragged, zero);
    DoubleVector s10 = x.fma(y0, zero);
    DoubleVector s11 = x.fma(y1, zero);
    DoubleVector s12 = x.fma(y2, zero);
    DoubleVector s13 = x.fma(y3, zero);
    x = fromArray(SPECIES, a2, last).fma(ragged, zero);
    DoubleVector s20 = x.fma(y0, zero);
    DoubleVector s21 = x.fma(y1, zero);
    DoubleVector s22 = x.fma(y2, zero);
    DoubleVector s23 = x.fma(y3, zero);
    x = fromArray(SPECIES, a3, last).fma(ragged, zero);
    DoubleVector s30 = x.fma(y0, zero);
    DoubleVector s31 = x.fma(y1, zero);
    DoubleVector s32 = x.fma(y2, zero);
    DoubleVector s33 = x.fma(y3, zero);
    x = fromArray(SPECIES, a4, last).fma(ragged, zero);
    DoubleVector s40 = x.fma(y0, zero);
    DoubleVector s41 = x.fma(y1, zero);
    DoubleVector s42 = x.fma(y2, zero);
    DoubleVector s43 = x.fma(y3, zero);
    for (int k = from; k <= last; k += LANES) {
      y0 = fromArray(SPECIES, b0, k);
      y1 = fromArray(SPECIES, b1, k);
      y2 = fromArray(SPECIES, b2, k);
      y3 = fromArray(SPECIES, b3, k);
      x = fromArray(SPECIES, a0, k);
      s00 = x.fma(y0, s00);
      s01 = x.fma(y1, s01);
      s02 = x.fma(y2, s02);
      s03 = x.fma(y3, s03);
      x = fromArray(SPECIES, a1, k);
      s10 = x.fma(y0, s10);
      s11 = x.fma(y1, s11);
      s12 = x.fma(y2, s12);
      s13 = x.fma(y3, s13);
      x = fromArray(SPECIES, a2, k);
      s20 = x.fma(y0, s20);
      s21 = x.fma(y1, s21);
      s22 = x.fma(y2, s22);
      s23 = x.fma(y3, s23);
      x = fromArray(SPECIES, a3, k);
      s30 = x.fma(y0, s30);
      s31 = x.fma(y1, s31);
      s32 = x.fma(y2, s32);
      s33 = x.fma(y3, s33);
      x = fromArray(SPECIES, a4, k);
      s40 = x.fma(y0, s40);
      s41 = x.fma(y1, s41);
      s42 = x.fma(y2, s42);
      s43 = x.fma(y3, s43);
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

  /** The inner products of the last {@link #multiply}, row by row. */
  double[] products() {
    for (int i = 0; i < ROWS * COLUMNS; i++) {
      products[i] = total(lanes, i * LANES);
    }
    return products;
  }

  /** The sum of the lanes of a register that was stored at this offset. */
  static double total(double[] lanes, int at) {
    double total = lanes[at] + lanes[at + 1];
    if (LANES >= 4) {
      total += lanes[at + 2] + lanes[at + 3];
    }
    if (LANES == 8) {
      total += (lanes[at + 4] + lanes[at + 5]) + (lanes[at + 6] + lanes[at + 7]);
    }
    return total;
  }
}
