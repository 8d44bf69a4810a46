package io.tuckerflow.learn;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Vectors;
import java.util.Arrays;

/**
 * Column-wise AdaGrad: γ ← √(kept · γ² + colnorm(G)²), then Q ← Q + c · G ./ γ.
 *
 * <p>With kept = 1 this is the paper's rule, whose steps only shrink. Below 1 they settle at about
 * c √(1 − kept), so the basis goes on following the stream.
 */
final class AdaGrad {
  private static final double PAPER_START = 1e-5;

  /** Keeps a forgetting γ from reaching zero on a silent stream. */
  private static final double LEAST = 1e-150;

  private final double[] accumulators;

  AdaGrad(int rank) {
    accumulators = new double[rank];
    Arrays.fill(accumulators, PAPER_START);
  }

  /** Moves the columns along the gradient. If that would overflow, changes nothing: false. */
  boolean ascend(Kernel kernel, double[][] columns, double[][] gradient, double size, double kept) {
    int width = columns[0].length;
    double[] next = new double[accumulators.length];
    for (int j = 0; j < next.length; j++) {
      double past = kept * accumulators[j] * accumulators[j];
      next[j] = Math.max(LEAST, Math.sqrt(past + kernel.dot(gradient[j], gradient[j], width)));
      if (!Double.isFinite(next[j] + size / next[j])) {
        return false;
      }
    }
    for (int j = 0; j < next.length; j++) {
      accumulators[j] = next[j];
      Vectors.addScaled(size / next[j], gradient[j], columns[j], width);
    }
    return true;
  }

  void archive(Archive archive) {
    archive.pass(accumulators);
  }
}
