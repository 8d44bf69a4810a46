package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.MANY;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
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

  static final int COLUMNS = MANY ? 4 : 2;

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
    DoubleVector s02 = MANY ? x.fma(y2, zero) : zero;
    DoubleVector s03 = MANY ? x.fma(y3, zero) : zero;
    x = fromArray(SPECIES, a1, last).fma(ragged, zero);
    DoubleVector s10 = x.fma(y0, zero);
    DoubleVector s11 = x.fma(y1, zero);
    DoubleVector s12 = MANY ? x.fma(y2, zero) : zero;
    DoubleVector s13 = MANY ? x.fma(y3, zero) : zero;
    x = fromArray(SPECIES, a2, last).fma(ragged, zero);
    DoubleVector s20 = x.fma(y0, zero);
    DoubleVector s21 = x.fma(y1, zero);
    DoubleVector s22 = MANY ? x.fma(y2, zero) : zero;
    DoubleVector s23 = MANY ? x.fma(y3, zero) : zero;
    x = fromArray(SPECIES, a3, last).fma(ragged, zero);
    DoubleVector s30 = x.fma(y0, zero);
    DoubleVector s31 = x.fma(y1, zero);
    DoubleVector s32 = MANY ? x.fma(y2, zero) : zero;
    DoubleVector s33 = MANY ? x.fma(y3, zero) : zero;
    x = fromArray(SPECIES, a4, last).fma(ragged, zero);
    DoubleVector s40 = x.fma(y0, zero);
    DoubleVector s41 = x.fma(y1, zero);
    DoubleVector s42 = MANY ? x.fma(y2, zero) : zero;
    DoubleVector s43 = MANY ? x.fma(y3, zero) : zero;
    for (int k = from; k <= last; k += LANES) {
      y0 = fromArray(SPECIES, b0, k);
      y1 = fromArray(SPECIES, b1, k);
      DoubleVector x0 = fromArray(SPECIES, a0, k);
      s00 = x0.fma(y0, s00);
      s01 = x0.fma(y1, s01);
      DoubleVector x1 = fromArray(SPECIES, a1, k);
      s10 = x1.fma(y0, s10);
      s11 = x1.fma(y1, s11);
      DoubleVector x2 = fromArray(SPECIES, a2, k);
      s20 = x2.fma(y0, s20);
      s21 = x2.fma(y1, s21);
      DoubleVector x3 = fromArray(SPECIES, a3, k);
      s30 = x3.fma(y0, s30);
      s31 = x3.fma(y1, s31);
      DoubleVector x4 = fromArray(SPECIES, a4, k);
      s40 = x4.fma(y0, s40);
      s41 = x4.fma(y1, s41);
      if (MANY) {
        y2 = fromArray(SPECIES, b2, k);
        y3 = fromArray(SPECIES, b3, k);
        s02 = x0.fma(y2, s02);
        s03 = x0.fma(y3, s03);
        s12 = x1.fma(y2, s12);
        s13 = x1.fma(y3, s13);
        s22 = x2.fma(y2, s22);
        s23 = x2.fma(y3, s23);
        s32 = x3.fma(y2, s32);
        s33 = x3.fma(y3, s33);
        s42 = x4.fma(y2, s42);
        s43 = x4.fma(y3, s43);
      }
    }
    s00.intoArray(lanes, at(0, 0));
    s01.intoArray(lanes, at(0, 1));
    s10.intoArray(lanes, at(1, 0));
    s11.intoArray(lanes, at(1, 1));
    s20.intoArray(lanes, at(2, 0));
    s21.intoArray(lanes, at(2, 1));
    s30.intoArray(lanes, at(3, 0));
    s31.intoArray(lanes, at(3, 1));
    s40.intoArray(lanes, at(4, 0));
    s41.intoArray(lanes, at(4, 1));
    if (MANY) {
      s02.intoArray(lanes, at(0, 2));
      s03.intoArray(lanes, at(0, 3));
      s12.intoArray(lanes, at(1, 2));
      s13.intoArray(lanes, at(1, 3));
      s22.intoArray(lanes, at(2, 2));
      s23.intoArray(lanes, at(2, 3));
      s32.intoArray(lanes, at(3, 2));
      s33.intoArray(lanes, at(3, 3));
      s42.intoArray(lanes, at(4, 2));
      s43.intoArray(lanes, at(4, 3));
    }
  }

  private static int at(int row, int column) {
    return (row * COLUMNS + column) * LANES;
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
