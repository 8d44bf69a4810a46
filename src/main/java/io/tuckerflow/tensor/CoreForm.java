package io.tuckerflow.tensor;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Scratch;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.tensor.Blocks.Block;
import java.util.Arrays;

/**
 * The Phase II weights W = (YYᵀ)^[d−1] Y without the b by b matrix: builds the batch's core from Y,
 * then contracts it with each row of Y.
 *
 * <p>Let M hold the m = C(r + d − 2, d − 1) monomials of degree d − 1 of each row of Y, and D their
 * multiplicities. Then (YYᵀ)^[d−1] = M D Mᵀ, and W = M (D MᵀY), where MᵀY is the unfolded core.
 * That is about 4bmr flops: linear in b.
 */
final class CoreForm {

  /** Beyond this many monomials, a block of them would take over 50 MB. */
  private static final int MOST_MONOMIALS = 50_000;

  private final Kernel kernel;
  private final int order;
  private final Scratch monomialSpace = new Scratch();
  private final Scratch coreSpace = new Scratch();
  private final Scratch partSpace = new Scratch();
  private final double[][] prefixes;
  private double[] multiplicities = new double[0];
  private int tabulatedRank;

  CoreForm(Kernel kernel, int order) {
    this.kernel = kernel;
    this.order = order;
    this.prefixes = new double[order][Blocks.SIZE];
    Arrays.fill(prefixes[0], 1);
  }

  /** Whether this form takes fewer flops than {@link PairForm}. */
  static boolean isCheaper(int order, int rank, int batchSize) {
    double monomials = 1;
    for (int factor = 1; factor < order; factor++) {
      monomials = monomials * (rank + factor - 1) / factor;
    }
    // Within one block the pair form gains nothing from symmetry.
    double pairFlops = (batchSize > Blocks.SIZE ? 3.0 : 4.0) * rank + order;
    return monomials <= MOST_MONOMIALS && monomials * (4 * rank + 2) <= batchSize * pairFlops;
  }

  /** Adds W to the blocks' weights. */
  void weigh(Blocks blocks, int rank) {
    tabulate(rank);
    int count = multiplicities.length;
    double[][] monomials = monomialSpace.atLeast(count, Blocks.SIZE);
    double[][] core = coreSpace.zeros(rank, count);
    double[][] part = partSpace.atLeast(rank, count);
    for (int i = 0; i < blocks.count(); i++) {
      Block block = blocks.get(i);
      evaluate(block, rank, monomials);
      kernel.dots(block.projections, rank, monomials, count, block.size, part);
      for (int column = 0; column < rank; column++) {
        Vectors.addScaled(1, part[column], core[column], count);
      }
    }
    for (int column = 0; column < rank; column++) {
      Vectors.multiply(core[column], multiplicities, core[column], count);
    }
    // Backwards, since the last block's monomials are still at hand.
    for (int i = blocks.count() - 1; i >= 0; i--) {
      Block block = blocks.get(i);
      if (i < blocks.count() - 1) {
        evaluate(block, rank, monomials);
      }
      kernel.accumulate(core, rank, monomials, count, block.size, block.weights);
    }
  }

  private void evaluate(Block block, int rank, double[][] monomials) {
    extend(block, rank, 0, 0, monomials, 0);
  }

  /**
   * Writes the monomials that extend the prefix of this degree; returns the position after them.
   */
  private int extend(Block block, int rank, int degree, int least, double[][] out, int position) {
    boolean complete = degree + 1 == order - 1;
    for (int index = least; index < rank; index++) {
      double[] product = complete ? out[position++] : prefixes[degree + 1];
      Vectors.multiply(prefixes[degree], block.projections[index], product, block.size);
      if (!complete) {
        position = extend(block, rank, degree + 1, index, out, position);
      }
    }
    return position;
  }

  private void tabulate(int rank) {
    if (rank == tabulatedRank) {
      return;
    }
    tabulatedRank = rank;
    multiplicities = new SymmetricTensor(order - 1, rank).multiplicities();
  }
}
