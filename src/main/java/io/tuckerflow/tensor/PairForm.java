package io.tuckerflow.tensor;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Scratch;
import io.tuckerflow.tensor.Blocks.Block;
import java.util.function.Function;

/**
 * Sums over pairs of samples, as the paper prints them: W = (AᵀA)^[d−1] Y, where A is the batch X
 * in Phase I and its projection in Phase II.
 *
 * <p>The b by b matrix is symmetric, so only its upper blocks are computed, one at a time. With m
 * the length of A's vectors, that is about b²(m + 2r) flops.
 */
final class PairForm {
  private final Kernel kernel;
  private final int order;
  private final Scratch pairSpace = new Scratch();
  private final Scratch mirrorSpace = new Scratch();
  private final double[] square = new double[Blocks.SIZE];

  PairForm(Kernel kernel, int order) {
    this.kernel = kernel;
    this.order = order;
  }

  /** Adds W to the blocks' weights, with A's vectors taken from each block. */
  void weigh(Blocks blocks, Function<Block, double[][]> vectors, int length, int rank) {
    for (int i = 0; i < blocks.count(); i++) {
      Block left = blocks.get(i);
      for (int j = i; j < blocks.count(); j++) {
        Block right = blocks.get(j);
        double[][] pairs =
            powers(
                vectors.apply(left),
                left.size,
                vectors.apply(right),
                right.size,
                length,
                order - 1);
        kernel.accumulate(left.projections, rank, pairs, left.size, right.size, right.weights);
        if (j > i) {
          double[][] mirror = mirrorSpace.atLeast(rank, left.size);
          kernel.dots(right.projections, rank, pairs, left.size, right.size, mirror);
          for (int column = 0; column < rank; column++) {
            kernel.addScaled(1, mirror[column], left.weights[column], left.size);
          }
        }
      }
    }
  }

  /** The sum of ⟨xᵢ, xⱼ⟩ᵈ over all pairs. */
  double sumOfPowers(Blocks blocks, int width) {
    double sum = 0;
    for (int i = 0; i < blocks.count(); i++) {
      Block left = blocks.get(i);
      for (int j = i; j < blocks.count(); j++) {
        Block right = blocks.get(j);
        double[][] pairs = powers(left.samples, left.size, right.samples, right.size, width, order);
        double[] totals = mirrorSpace.zeros(1, right.size)[0];
        for (int row = 0; row < left.size; row++) {
          kernel.addScaled(j > i ? 2 : 1, pairs[row], totals, right.size);
        }
        for (int k = 0; k < right.size; k++) {
          sum += totals[k];
        }
      }
    }
    return sum;
  }

  private double[][] powers(
      double[][] left, int leftCount, double[][] right, int rightCount, int length, int exponent) {
    double[][] pairs = pairSpace.atLeast(leftCount, rightCount);
    kernel.dots(left, leftCount, right, rightCount, length, pairs);
    for (int i = 0; i < leftCount; i++) {
      raise(pairs[i], rightCount, exponent);
    }
    return pairs;
  }

  private void raise(double[] row, int length, int exponent) {
    if (exponent == 1) {
      return;
    }
    if (exponent % 2 == 0) {
      kernel.multiply(row, row, row, length);
      raise(row, length, exponent / 2);
      return;
    }
    kernel.multiply(row, row, square, length);
    for (int power = 1; power < exponent; power += 2) {
      kernel.multiply(row, square, row, length);
    }
  }
}
