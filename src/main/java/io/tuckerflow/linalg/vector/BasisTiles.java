package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.tuckerflow.linalg.Kernel;
import jdk.incubator.vector.DoubleVector;

/**
 * Register tiles that pass once over a few vectors together. Their ragged ends are done by hand.
 */
final class BasisTiles {
  static final int MOST = 5;

  private final double[] lanes = new double[MOST * MOST * LANES];
  private final double[] weights = new double[MOST * MOST];

  /** See {@link Kernel#gram}. */
  void gram(double[][] rows, int count, int length, double[][] out) {
    int whole = length - length % LANES;
    sumProducts(rows, count, whole);
    for (int i = 0; i < count; i++) {
      for (int j = i; j < count; j++) {
        double sum = DotTiles.total(lanes, at(i, j));
        for (int k = whole; k < length; k++) {
          sum += rows[i][k] * rows[j][k];
        }
        out[i][j] = sum;
        out[j][i] = sum;
      }
    }
  }

  /** See {@link Kernel#transform}. */
  void transform(double[][] lower, double[][] rows, int count, int length) {
    int whole = length - length % LANES;
    for (int i = count - 1; i >= 0; i--) {
      System.arraycopy(lower[i], 0, weights, i * MOST, i + 1);
      for (int k = whole; k < length; k++) {
        double sum = 0;
        for (int j = 0; j <= i; j++) {
          sum += lower[i][j] * rows[j][k];
        }
        rows[i][k] = sum;
      }
    }
    combine(rows, count, whole);
  }

  private static int at(int i, int j) {
    return (i * MOST + j) * LANES;
  }

  @SuppressWarnings("checkstyle:MethodLength") // one line for each register
  private void sumProducts(double[][] rows, int count, int whole) {
    double[] r0 = rows[0];
    double[] r1 = rows[Math.min(1, count - 1)];
    double[] r2 = rows[Math.min(2, count - 1)];
    double[] r3 = rows[Math.min(3, count - 1)];
    double[] r4 = rows[Math.min(4, count - 1)];
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector s00 = zero;
    DoubleVector s01 = zero;
    DoubleVector s02 = zero;
    DoubleVector s03 = zero;
    DoubleVector s04 = zero;
    DoubleVector s11 = zero;
    DoubleVector s12 = zero;
    DoubleVector s13 = zero;
    DoubleVector s14 = zero;
    DoubleVector s22 = zero;
    DoubleVector s23 = zero;
    DoubleVector s24 = zero;
    DoubleVector s33 = zero;
    DoubleVector s34 = zero;
    DoubleVector s44 = zero;
    for (int k = 0; k < whole; k += LANES) {
      DoubleVector x0 = fromArray(SPECIES, r0, k);
      DoubleVector x1 = fromArray(SPECIES, r1, k);
      DoubleVector x2 = fromArray(SPECIES, r2, k);
      DoubleVector x3 = fromArray(SPECIES, r3, k);
      DoubleVector x4 = fromArray(SPECIES, r4, k);
      s00 = x0.fma(x0, s00);
      s01 = x0.fma(x1, s01);
      s02 = x0.fma(x2, s02);
      s03 = x0.fma(x3, s03);
      s04 = x0.fma(x4, s04);
      s11 = x1.fma(x1, s11);
      s12 = x1.fma(x2, s12);
      s13 = x1.fma(x3, s13);
      s14 = x1.fma(x4, s14);
      s22 = x2.fma(x2, s22);
      s23 = x2.fma(x3, s23);
      s24 = x2.fma(x4, s24);
      s33 = x3.fma(x3, s33);
      s34 = x3.fma(x4, s34);
      s44 = x4.fma(x4, s44);
    }
    s00.intoArray(lanes, at(0, 0));
    s01.intoArray(lanes, at(0, 1));
    s02.intoArray(lanes, at(0, 2));
    s03.intoArray(lanes, at(0, 3));
    s04.intoArray(lanes, at(0, 4));
    s11.intoArray(lanes, at(1, 1));
    s12.intoArray(lanes, at(1, 2));
    s13.intoArray(lanes, at(1, 3));
    s14.intoArray(lanes, at(1, 4));
    s22.intoArray(lanes, at(2, 2));
    s23.intoArray(lanes, at(2, 3));
    s24.intoArray(lanes, at(2, 4));
    s33.intoArray(lanes, at(3, 3));
    s34.intoArray(lanes, at(3, 4));
    s44.intoArray(lanes, at(4, 4));
  }

  private void combine(double[][] rows, int count, int whole) {
    double[] r0 = rows[0];
    double[] r1 = rows[Math.min(1, count - 1)];
    double[] r2 = rows[Math.min(2, count - 1)];
    double[] r3 = rows[Math.min(3, count - 1)];
    double[] r4 = rows[Math.min(4, count - 1)];
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector w00 = broadcast(SPECIES, weights[0]);
    DoubleVector w01 = broadcast(SPECIES, weights[5]);
    DoubleVector w11 = broadcast(SPECIES, weights[6]);
    DoubleVector w02 = broadcast(SPECIES, weights[10]);
    DoubleVector w12 = broadcast(SPECIES, weights[11]);
    DoubleVector w22 = broadcast(SPECIES, weights[12]);
    DoubleVector w03 = broadcast(SPECIES, weights[15]);
    DoubleVector w13 = broadcast(SPECIES, weights[16]);
    DoubleVector w23 = broadcast(SPECIES, weights[17]);
    DoubleVector w33 = broadcast(SPECIES, weights[18]);
    DoubleVector w04 = broadcast(SPECIES, weights[20]);
    DoubleVector w14 = broadcast(SPECIES, weights[21]);
    DoubleVector w24 = broadcast(SPECIES, weights[22]);
    DoubleVector w34 = broadcast(SPECIES, weights[23]);
    DoubleVector w44 = broadcast(SPECIES, weights[24]);
    for (int k = 0; k < whole; k += LANES) {
      DoubleVector x0 = fromArray(SPECIES, r0, k);
      DoubleVector x1 = fromArray(SPECIES, r1, k);
      DoubleVector x2 = fromArray(SPECIES, r2, k);
      DoubleVector x3 = fromArray(SPECIES, r3, k);
      DoubleVector x4 = fromArray(SPECIES, r4, k);
      // Backwards, so that where the vectors run out, the real one is the last to be stored.
      w44.fma(x4, w34.fma(x3, w24.fma(x2, w14.fma(x1, w04.fma(x0, zero))))).intoArray(r4, k);
      w33.fma(x3, w23.fma(x2, w13.fma(x1, w03.fma(x0, zero)))).intoArray(r3, k);
      w22.fma(x2, w12.fma(x1, w02.fma(x0, zero))).intoArray(r2, k);
      w11.fma(x1, w01.fma(x0, zero)).intoArray(r1, k);
      w00.fma(x0, zero).intoArray(r0, k);
    }
  }
}
