package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.tuckerflow.linalg.Kernel;
import jdk.incubator.vector.DoubleVector;

/** Register tiles of {@link Kernel#weighPairs}, in which no product of a pair is ever stored. */
final class PairTiles {
  private static final int MOST_RANK = 5;

  /** Beyond this many points, methods that are linear in their number win. */
  private static final int MOST_POINTS = 80;

  private static final double[] ZEROS = new double[MOST_POINTS];

  private PairTiles() {}

  static boolean fit(int rank, int count, int exponent) {
    return rank <= MOST_RANK
        && count >= LANES
        && count <= MOST_POINTS
        && (exponent == 2 || exponent == 3);
  }

  /** Sets the sums of one register of points, from {@code at} on. */
  static void weigh(double[][] y, int rank, int count, boolean cubed, int at, double[][] out) {
    double[] y0 = y[0];
    double[] y1 = rank > 1 ? y[1] : ZEROS;
    double[] y2 = rank > 2 ? y[2] : ZEROS;
    double[] y3 = rank > 3 ? y[3] : ZEROS;
    double[] y4 = rank > 4 ? y[4] : ZEROS;
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector x0 = fromArray(SPECIES, y0, at);
    DoubleVector x1 = fromArray(SPECIES, y1, at);
    DoubleVector x2 = fromArray(SPECIES, y2, at);
    DoubleVector x3 = fromArray(SPECIES, y3, at);
    DoubleVector x4 = fromArray(SPECIES, y4, at);
    DoubleVector s0 = zero;
    DoubleVector s1 = zero;
    DoubleVector s2 = zero;
    DoubleVector s3 = zero;
    DoubleVector s4 = zero;
    for (int i = 0; i < count; i++) {
      DoubleVector c0 = broadcast(SPECIES, y0[i]);
      DoubleVector c1 = broadcast(SPECIES, y1[i]);
      DoubleVector c2 = broadcast(SPECIES, y2[i]);
      DoubleVector c3 = broadcast(SPECIES, y3[i]);
      DoubleVector c4 = broadcast(SPECIES, y4[i]);
      DoubleVector pair = c4.fma(x4, c3.fma(x3, c2.fma(x2, c1.fma(x1, c0.fma(x0, zero)))));
      DoubleVector square = pair.fma(pair, zero);
      DoubleVector power = cubed ? square.fma(pair, zero) : square;
      s0 = c0.fma(power, s0);
      s1 = c1.fma(power, s1);
      s2 = c2.fma(power, s2);
      s3 = c3.fma(power, s3);
      s4 = c4.fma(power, s4);
    }
    // Backwards, so that where the rank runs out, the real sums are the last to be stored.
    s4.intoArray(out[Math.min(4, rank - 1)], at);
    s3.intoArray(out[Math.min(3, rank - 1)], at);
    s2.intoArray(out[Math.min(2, rank - 1)], at);
    s1.intoArray(out[Math.min(1, rank - 1)], at);
    s0.intoArray(out[0], at);
  }
}
