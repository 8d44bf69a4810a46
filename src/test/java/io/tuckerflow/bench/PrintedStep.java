package io.tuckerflow.bench;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.ThinQr;
import io.tuckerflow.linalg.Vectors;
import java.util.Arrays;

/**
 * A rival step at order 3 or 4: the printed gradient on another library, then AdaGrad and our QR.
 */
abstract class PrintedStep implements Runnable {
  final int order;
  private final Kernel kernel = Kernel.best();
  private final double[][] basis;
  private final double[] accumulators;

  PrintedStep(double[][] start, int order) {
    this.order = order;
    basis = Vectors.copyOf(start);
    accumulators = new double[start.length];
    Arrays.fill(accumulators, 1e-5);
  }

  abstract double[][] gradient(double[][] basis);

  @Override
  public void run() {
    double[][] gradient = gradient(basis);
    for (int j = 0; j < basis.length; j++) {
      int width = basis[j].length;
      accumulators[j] =
          Math.sqrt(
              accumulators[j] * accumulators[j] + kernel.dot(gradient[j], gradient[j], width));
      Vectors.addScaled(1 / accumulators[j], gradient[j], basis[j], width);
    }
    ThinQr.orthonormalise(kernel, basis);
  }

  double[][] basis() {
    return basis;
  }

  /** Raises each entry to the power d − 1, in loops that the JIT vectorises. */
  void raise(double[] pairs) {
    if (order == 3) {
      Vectors.multiply(pairs, pairs, pairs, pairs.length);
    } else {
      for (int i = 0; i < pairs.length; i++) {
        pairs[i] *= pairs[i] * pairs[i];
      }
    }
  }
}
