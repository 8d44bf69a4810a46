package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import io.tuckerflow.linalg.RoughMatrix;
import io.tuckerflow.linalg.RoughMatrix.Panel;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The products of a {@link RoughMatrix}, five registers at a time. Those of a narrow panel run on
 * into its next row, and what they sum there is dropped.
 *
 * <p>Numbers change their type a register at a time. On x86 a single conversion waits for whatever
 * last wrote its register, which would chain each row to the one before.
 */
final class FloatTiles implements RoughMatrix.Summer {
  /** The only species of floats. With a second, the JIT may fall back on boxed vectors. */
  private static final VectorSpecies<Float> FLOATS =
      LANES == 2 ? FloatVector.SPECIES_128 : FloatVector.SPECIES_256;

  private static final int STEP = FLOATS.length();

  /** Both have room for a register after their last entry. */
  private final float[] sums = new float[RoughMatrix.PANEL + STEP];

  private float[] rounded = {};

  @Override
  public void combine(Panel panel, double[] weights, double[] out) {
    if (rounded.length < panel.rows() + STEP) {
      rounded = new float[panel.rows() + STEP];
    }
    round(weights, panel.first(), panel.rows(), rounded);
    for (int from = 0; from < panel.columns(); from += 5 * STEP) {
      sum(rounded, panel.rows(), panel.entries(), panel.columns(), from, sums);
    }
    widen(sums, panel.columns(), out, panel.from());
  }

  private static void sum(
      float[] weights, int rows, float[] entries, int stride, int from, float[] out) {
    FloatVector s0 = FloatVector.zero(FLOATS);
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    for (int k = 0, at = from; k < rows; k++, at += stride) {
      FloatVector weight = FloatVector.broadcast(FLOATS, weights[k]);
      s0 = s0.add(weight.mul(fromArray(FLOATS, entries, at)));
      s1 = s1.add(weight.mul(fromArray(FLOATS, entries, at + STEP)));
      s2 = s2.add(weight.mul(fromArray(FLOATS, entries, at + 2 * STEP)));
      s3 = s3.add(weight.mul(fromArray(FLOATS, entries, at + 3 * STEP)));
      s4 = s4.add(weight.mul(fromArray(FLOATS, entries, at + 4 * STEP)));
    }
    s0.intoArray(out, from);
    s1.intoArray(out, from + STEP);
    s2.intoArray(out, from + 2 * STEP);
    s3.intoArray(out, from + 3 * STEP);
    s4.intoArray(out, from + 4 * STEP);
  }

  private static void round(double[] x, int from, int count, float[] out) {
    int k = 0;
    for (; k + LANES <= count; k += LANES) {
      DoubleVector entries = DoubleVector.fromArray(SPECIES, x, from + k);
      ((FloatVector) entries.convertShape(VectorOperators.D2F, FLOATS, 0)).intoArray(out, k);
    }
    for (; k < count; k++) {
      out[k] = (float) x[from + k];
    }
  }

  private static void widen(float[] x, int count, double[] out, int from) {
    int k = 0;
    for (; k + LANES <= count; k += LANES) {
      FloatVector entries = fromArray(FLOATS, x, k);
      ((DoubleVector) entries.convertShape(VectorOperators.F2D, SPECIES, 0))
          .intoArray(out, from + k);
    }
    for (; k < count; k++) {
      out[from + k] = x[k];
    }
  }
}
