package io.tuckerflow.linalg;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Register tiles of inner products, over a range of entries that ends at least one register into
 * the vectors.
 *
 * <p>Masked loads are slow on Java 17. So a ragged end is read as the last whole register of the
 * range, with the lanes that the loop covers multiplied by zero. The tiles are written out because
 * a vector stays in a register only while it is a local variable.
 */
final class DotTiles {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** A register of zeros, then one of ones: loaded from offset k, it keeps the last k lanes. */
  private static final double[] RAMP = new double[2 * LANES];

  static {
    Arrays.fill(RAMP, LANES, 2 * LANES, 1);
  }

  private final double[] lanes = new double[8 * LANES];

  double one(double[] a, double[] b, int length) {
    int last = length - LANES;
    DoubleVector sum =
        fromArray(SPECIES, a, last)
            .mul(fromArray(SPECIES, RAMP, length % LANES))
            .mul(fromArray(SPECIES, b, last));
    for (int k = 0; k <= last; k += LANES) {
      sum = fromArray(SPECIES, a, k).fma(fromArray(SPECIES, b, k), sum);
    }
    sum.intoArray(lanes, 0);
    return total(0);
  }

  /** Adds a · b[j + t] to out[j + t], for t below 4. */
  void oneByFour(double[] a, double[][] b, int j, int from, int to, double[] out) {
    double[] b0 = b[j];
    double[] b1 = b[j + 1];
    double[] b2 = b[j + 2];
    double[] b3 = b[j + 3];
    int last = to - LANES;
    DoubleVector x = fromArray(SPECIES, a, last).mul(fromArray(SPECIES, RAMP, (to - from) % LANES));
    DoubleVector s0 = x.mul(fromArray(SPECIES, b0, last));
    DoubleVector s1 = x.mul(fromArray(SPECIES, b1, last));
    DoubleVector s2 = x.mul(fromArray(SPECIES, b2, last));
    DoubleVector s3 = x.mul(fromArray(SPECIES, b3, last));
    for (int k = from; k <= last; k += LANES) {
      DoubleVector y = fromArray(SPECIES, a, k);
      s0 = y.fma(fromArray(SPECIES, b0, k), s0);
      s1 = y.fma(fromArray(SPECIES, b1, k), s1);
      s2 = y.fma(fromArray(SPECIES, b2, k), s2);
      s3 = y.fma(fromArray(SPECIES, b3, k), s3);
    }
    s0.intoArray(lanes, 0);
    s1.intoArray(lanes, LANES);
    s2.intoArray(lanes, 2 * LANES);
    s3.intoArray(lanes, 3 * LANES);
    addTotals(0, out, j);
  }

  /** Adds a[i + s] · b[j + t] to out[i + s][j + t], for s below 2 and t below 4. */
  void twoByFour(double[][] a, int i, double[][] b, int j, int from, int to, double[][] out) {
    double[] a0 = a[i];
    double[] a1 = a[i + 1];
    double[] b0 = b[j];
    double[] b1 = b[j + 1];
    double[] b2 = b[j + 2];
    double[] b3 = b[j + 3];
    int last = to - LANES;
    DoubleVector ragged = fromArray(SPECIES, RAMP, (to - from) % LANES);
    DoubleVector e0 = fromArray(SPECIES, a0, last).mul(ragged);
    DoubleVector e1 = fromArray(SPECIES, a1, last).mul(ragged);
    DoubleVector s00 = e0.mul(fromArray(SPECIES, b0, last));
    DoubleVector s01 = e0.mul(fromArray(SPECIES, b1, last));
    DoubleVector s02 = e0.mul(fromArray(SPECIES, b2, last));
    DoubleVector s03 = e0.mul(fromArray(SPECIES, b3, last));
    DoubleVector s10 = e1.mul(fromArray(SPECIES, b0, last));
    DoubleVector s11 = e1.mul(fromArray(SPECIES, b1, last));
    DoubleVector s12 = e1.mul(fromArray(SPECIES, b2, last));
    DoubleVector s13 = e1.mul(fromArray(SPECIES, b3, last));
    for (int k = from; k <= last; k += LANES) {
      DoubleVector x0 = fromArray(SPECIES, a0, k);
      DoubleVector x1 = fromArray(SPECIES, a1, k);
      DoubleVector y0 = fromArray(SPECIES, b0, k);
      DoubleVector y1 = fromArray(SPECIES, b1, k);
      DoubleVector y2 = fromArray(SPECIES, b2, k);
      DoubleVector y3 = fromArray(SPECIES, b3, k);
      s00 = x0.fma(y0, s00);
      s01 = x0.fma(y1, s01);
      s02 = x0.fma(y2, s02);
      s03 = x0.fma(y3, s03);
      s10 = x1.fma(y0, s10);
      s11 = x1.fma(y1, s11);
      s12 = x1.fma(y2, s12);
      s13 = x1.fma(y3, s13);
    }
    s00.intoArray(lanes, 0);
    s01.intoArray(lanes, LANES);
    s02.intoArray(lanes, 2 * LANES);
    s03.intoArray(lanes, 3 * LANES);
    s10.intoArray(lanes, 4 * LANES);
    s11.intoArray(lanes, 5 * LANES);
    s12.intoArray(lanes, 6 * LANES);
    s13.intoArray(lanes, 7 * LANES);
    addTotals(0, out[i], j);
    addTotals(4, out[i + 1], j);
  }

  private void addTotals(int slot, double[] out, int j) {
    for (int t = 0; t < 4; t++) {
      out[j + t] += total(slot + t);
    }
  }

  /** Not {@code reduceLanes}: its order of addition may change when the JIT compiles it. */
  private double total(int slot) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += lanes[slot * LANES + lane];
    }
    return sum;
  }
}
