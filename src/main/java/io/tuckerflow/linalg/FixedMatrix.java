package io.tuckerflow.linalg;

/** A matrix that a {@link Kernel} has laid out for many products. */
public interface FixedMatrix {

  /** Sets out to Σₖ weights[k] · rows[k], for finite weights. */
  void combine(double[] weights, double[] out);

  /** The same, to the last bit, for each of the first so many vectors of weights. */
  default void combine(double[][] weights, int count, double[][] out) {
    for (int i = 0; i < count; i++) {
      combine(weights[i], out[i]);
    }
  }

  /** Sets out to one of the rows. */
  void row(int index, double[] out);
}
