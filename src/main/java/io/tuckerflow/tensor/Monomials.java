package io.tuckerflow.tensor;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Scratch;
import io.tuckerflow.tensor.Blocks.Block;

/**
 * The monomials of one degree in a block's projections: a row for each non-decreasing index tuple,
 * in lexicographic order, with an entry for each sample.
 */
final class Monomials {
  private final Kernel kernel;
  private final int degree;
  private final Scratch space = new Scratch();
  private final double[][] prefixes;
  private double[][] rows = new double[0][];

  /** The last index of each row's tuple. */
  private int[] lasts = new int[0];

  private int rank;
  private int count;

  Monomials(Kernel kernel, int degree) {
    this.kernel = kernel;
    this.degree = degree;
    prefixes = new double[degree][Blocks.SIZE];
  }

  /** As last evaluated. */
  double[][] rows() {
    return rows;
  }

  void evaluate(Block block, int rank) {
    if (rank != this.rank) {
      this.rank = rank;
      lasts = new int[Math.toIntExact(SymmetricTensor.size(degree, rank))];
      rows = space.atLeast(lasts.length, Blocks.SIZE);
    }
    count = 0;
    for (int index = 0; index < rank; index++) {
      if (degree == 1) {
        System.arraycopy(block.projections[index], 0, next(index), 0, block.size);
      } else {
        extend(block, block.projections[index], 1, index);
      }
    }
  }

  /** Writes the monomials that extend a prefix of so many factors, whose last index is given. */
  private void extend(Block block, double[] prefix, int factors, int last) {
    boolean complete = factors + 1 == degree;
    for (int index = last; index < rank; index++) {
      double[] product = complete ? next(index) : prefixes[factors];
      kernel.multiply(prefix, block.projections[index], product, block.size);
      if (!complete) {
        extend(block, product, factors + 1, index);
      }
    }
  }

  private double[] next(int last) {
    lasts[count] = last;
    return rows[count++];
  }

  /**
   * Adds the block's sums of the monomials one degree higher: the unique entries of Σ yᵢ^⊗d, for d
   * one more than the degree. Call {@link #evaluate} first.
   */
  void addSums(Block block, double[] sums) {
    int position = 0;
    for (int row = 0; row < count; row++) {
      for (int index = lasts[row]; index < rank; index++) {
        sums[position++] += kernel.dot(rows[row], block.projections[index], block.size);
      }
    }
  }
}
