package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Vectors;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Entry-by-entry work on vectors at least one register long. The JIT's own vector loops would spend
 * a short vector on their scalar ends, and leave comparisons as branches.
 *
 * <p>The last register overlaps the one before. Where that could count an entry twice, it is read
 * first.
 */
final class Sweeps {

  private Sweeps() {}

  static void addScaled(double factor, double[] x, double[] out, int length) {
    int last = length - LANES;
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    DoubleVector end = factors.fma(fromArray(SPECIES, x, last), fromArray(SPECIES, out, last));
    for (int k = 0; k < last; k += LANES) {
      factors.fma(fromArray(SPECIES, x, k), fromArray(SPECIES, out, k)).intoArray(out, k);
    }
    end.intoArray(out, last);
  }

  static void scale(double factor, double[] x, double[] out, int length) {
    int last = length - LANES;
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    DoubleVector end = factors.mul(fromArray(SPECIES, x, last));
    for (int k = 0; k < last; k += LANES) {
      factors.mul(fromArray(SPECIES, x, k)).intoArray(out, k);
    }
    end.intoArray(out, last);
  }

  static void multiply(double[] x, double[] y, double[] out, int length) {
    int last = length - LANES;
    DoubleVector end = fromArray(SPECIES, x, last).mul(fromArray(SPECIES, y, last));
    for (int k = 0; k < last; k += LANES) {
      fromArray(SPECIES, x, k).mul(fromArray(SPECIES, y, k)).intoArray(out, k);
    }
    end.intoArray(out, last);
  }

  /** See {@link Kernel#standardise}. */
  static boolean standardise(
      double[] x, double[] center, double[] factors, int length, double most, double[] out) {
    DoubleVector sizes = DoubleVector.zero(SPECIES);
    for (int from = 0; from < length; from += LANES) {
      int at = Math.min(from, length - LANES);
      DoubleVector entries =
          fromArray(SPECIES, x, at)
              .sub(fromArray(SPECIES, center, at))
              .mul(fromArray(SPECIES, factors, at));
      entries.intoArray(out, at);
      sizes = sizes.add(entries.abs());
    }
    return sizes.compare(VectorOperators.LE, most).allTrue() || largest(out, length) <= most;
  }

  /** See {@link Kernel#compress}. */
  static void compress(double most, double[] x, int length) {
    int last = length - LANES;
    DoubleVector end = fromArray(SPECIES, x, last);
    for (int k = 0; k < last; k += LANES) {
      DoubleVector entries = fromArray(SPECIES, x, k);
      entries.mul(most).div(entries.abs().add(most)).intoArray(x, k);
    }
    end.mul(most).div(end.abs().add(most)).intoArray(x, last);
  }

  /** See {@link Kernel#largest}. Like {@link Vectors#largest}, it compares the values' bits. */
  static double largest(double[] x, int length) {
    int last = length - LANES;
    LongVector largest = fromArray(SPECIES, x, last).abs().reinterpretAsLongs();
    for (int k = 0; k < last; k += LANES) {
      largest = largest.max(fromArray(SPECIES, x, k).abs().reinterpretAsLongs());
    }
    // Not reduceLanes, which only AVX-512 can do for longs: elsewhere it allocates.
    long most = Math.max(largest.lane(0), largest.lane(1));
    if (LANES >= 4) {
      most = Math.max(most, Math.max(largest.lane(2), largest.lane(3)));
    }
    if (LANES == 8) {
      most = Math.max(most, Math.max(largest.lane(4), largest.lane(5)));
      most = Math.max(most, Math.max(largest.lane(6), largest.lane(7)));
    }
    return Double.longBitsToDouble(most);
  }

  /** See {@link Kernel#widen}. */
  static void widen(double[][] rows, int count, int length, double[] lowest, double[] highest) {
    for (int from = 0; from < length; from += LANES) {
      int at = Math.min(from, length - LANES);
      DoubleVector low = fromArray(SPECIES, lowest, at);
      DoubleVector high = fromArray(SPECIES, highest, at);
      for (int i = 0; i < count; i++) {
        DoubleVector x = fromArray(SPECIES, rows[i], at);
        // Seldom true, and the test is cheaper than a chain of blends.
        if (x.lt(low).or(high.lt(x)).anyTrue()) {
          low = low.blend(x, x.lt(low));
          high = high.blend(x, high.lt(x));
        }
      }
      low.intoArray(lowest, at);
      high.intoArray(highest, at);
    }
  }
}
