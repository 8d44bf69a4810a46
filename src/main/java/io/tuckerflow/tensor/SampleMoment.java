package io.tuckerflow.tensor;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.tensor.Blocks.Block;

/**
 * The moment tensor (1/b) Σ xᵢ^⊗d of a batch, used without being formed.
 *
 * <pre>{@code
 * SampleMoment moment = new SampleMoment(Kernel.best(), 3).over(samples, samples.length, n);
 * double objective = moment.tuckerGradient(basis, gradient);
 * }</pre>
 *
 * <p>A basis and a gradient are arrays of r columns. Memory is O(br) beyond the samples, which are
 * read where they lie. An instance is a reusable workspace, and belongs to one thread.
 */
public final class SampleMoment {
  private final Kernel kernel;
  private final int order;
  private final Blocks blocks = new Blocks();
  private final PairForm pairForm;
  private final CoreForm coreForm;
  private int width;

  /** A workspace for moments of an order from 2. */
  public SampleMoment(Kernel kernel, int order) {
    this.kernel = kernel;
    this.order = order;
    this.pairForm = new PairForm(kernel, order);
    this.coreForm = new CoreForm(kernel, order);
  }

  /** The order d. */
  public int order() {
    return order;
  }

  /** Makes this the moment of the first {@code count} samples, and returns it. */
  public SampleMoment over(double[][] samples, int count, int width) {
    this.width = width;
    blocks.cut(samples, count);
    return this;
  }

  /**
   * Writes the Phase I gradient (2/b²) X (XᵀX)^[d−1] XᵀQ, in about nb² flops.
   *
   * @return the HOEVD objective ‖mat(M)ᵀQ‖²
   */
  public double hoevdGradient(double[][] basis, double[][] gradient) {
    project(basis);
    pairForm.weigh(blocks, block -> block.samples, width, basis.length);
    return combine(2, basis.length, gradient);
  }

  /**
   * Writes the Phase II gradient (2d/b²) X (XᵀQQᵀX)^[d−1] XᵀQ, in 4nbr flops and the cheaper of two
   * forms for the middle.
   *
   * @return the Tucker objective F(Q), which is the core's squared norm
   */
  public double tuckerGradient(double[][] basis, double[][] gradient) {
    int rank = basis.length;
    project(basis);
    if (CoreForm.isCheaper(order, rank, blocks.samples())) {
      coreForm.weigh(blocks, rank);
    } else {
      for (int i = 0; i < blocks.count(); i++) {
        coordinates(blocks.get(i), rank);
      }
      pairForm.weigh(blocks, block -> block.coordinates(rank), rank, rank);
    }
    return combine(2 * order, rank, gradient);
  }

  /** The core (1/b) Σ (Qᵀxᵢ)^⊗d; zero for an empty batch. */
  public SymmetricTensor core(double[][] basis) {
    project(basis);
    SymmetricTensor core = new SymmetricTensor(order, basis.length);
    for (int i = 0; i < blocks.count(); i++) {
      Block block = blocks.get(i);
      double[][] coordinates = coordinates(block, basis.length);
      for (int sample = 0; sample < block.size; sample++) {
        core.addPower(1.0 / blocks.samples(), coordinates[sample]);
      }
    }
    return core;
  }

  /** The tensor's squared norm, in about nb² flops; zero for an empty batch. */
  public double squaredNorm() {
    return pairForm.sumOfPowers(blocks, width) * perPair();
  }

  private void project(double[][] basis) {
    for (int i = 0; i < blocks.count(); i++) {
      Block block = blocks.get(i);
      block.prepare(basis.length);
      kernel.dots(basis, basis.length, block.samples, block.size, width, block.projections);
    }
  }

  private static double[][] coordinates(Block block, int rank) {
    double[][] coordinates = block.coordinates(rank);
    Vectors.transpose(block.projections, rank, block.size, coordinates);
    return coordinates;
  }

  /** Writes (factor/b²) XW, and returns trace(YᵀW)/b². */
  private double combine(int factor, int rank, double[][] gradient) {
    Vectors.clear(gradient, rank, width);
    double trace = 0;
    // Backwards, since the last samples are the likeliest to be in cache still.
    for (int i = blocks.count() - 1; i >= 0; i--) {
      Block block = blocks.get(i);
      for (int column = 0; column < rank; column++) {
        double[] weights = block.weights[column];
        trace += kernel.dot(block.projections[column], weights, block.size);
        Vectors.scale(factor * perPair(), weights, weights, block.size);
      }
      kernel.accumulate(block.weights, rank, block.samples, block.size, width, gradient);
    }
    return trace * perPair();
  }

  private double perPair() {
    double samples = Math.max(1, blocks.samples());
    return 1 / (samples * samples);
  }
}
