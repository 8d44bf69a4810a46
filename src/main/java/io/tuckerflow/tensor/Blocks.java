package io.tuckerflow.tensor;

import io.tuckerflow.linalg.Scratch;
import java.util.ArrayList;
import java.util.List;

/**
 * A batch cut into blocks of samples, with the workspace of each. Working block by block keeps
 * operands in cache, and bounds every matrix of pairs by {@link #SIZE} squared.
 */
final class Blocks {
  static final int SIZE = 128;

  private final List<Block> blocks = new ArrayList<>();
  private int count;
  private int samples;

  /** Up to {@link #SIZE} samples. The matrices have a row for each column of the basis. */
  static final class Block {
    final double[][] samples = new double[SIZE][];
    int size;

    /** Yᵀ, for Y = XᵀQ. */
    double[][] projections = new double[0][];

    /** Wᵀ, for the W that makes the gradient XW. */
    double[][] weights = new double[0][];

    private final Scratch projectionSpace = new Scratch();
    private final Scratch weightSpace = new Scratch();
    private final Scratch coordinateSpace = new Scratch();

    void prepare(int rank) {
      projections = projectionSpace.atLeast(rank, size);
      weights = weightSpace.zeros(rank, size);
    }

    /** Room for Y itself, a row for each sample. */
    double[][] coordinates(int rank) {
      return coordinateSpace.atLeast(size, rank);
    }
  }

  void cut(double[][] rows, int rowCount) {
    samples = rowCount;
    count = (rowCount + SIZE - 1) / SIZE;
    while (blocks.size() < count) {
      blocks.add(new Block());
    }
    for (int i = 0; i < count; i++) {
      Block block = blocks.get(i);
      block.size = Math.min(SIZE, rowCount - i * SIZE);
      System.arraycopy(rows, i * SIZE, block.samples, 0, block.size);
    }
  }

  int count() {
    return count;
  }

  int samples() {
    return samples;
  }

  Block get(int index) {
    return blocks.get(index);
  }
}
