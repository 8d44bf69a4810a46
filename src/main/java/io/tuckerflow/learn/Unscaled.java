package io.tuckerflow.learn;

import io.tuckerflow.linalg.Cholesky;
import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.records.Transform;

/** Leaves samples as they are, as the paper does, and measures their distance from the subspace. */
final class Unscaled implements Normaliser {

  /** Stops a fill from leaning on a direction that the present cells hardly show. */
  private static final double RIDGE = 1e-3;

  private final Workspace workspace;
  private final int width;

  Unscaled(Workspace workspace, int width) {
    this.workspace = workspace;
    this.width = width;
  }

  @Override
  public void read(double[][] samples, int count, double[][] basis, Readings out) {
    for (int i = 0; i < count; i++) {
      read(samples[i], workspace.zeros(width), basis, out.each[i]);
    }
  }

  /** Reads a sample whose missing cells are taken to lie, like the rest, in center + span(Q). */
  void read(double[] sample, double[] center, double[][] basis, Reading reading) {
    fill(sample, center, basis, reading.gaps, reading.normalised);
    double[] residuals = reading.residuals;
    System.arraycopy(reading.normalised, 0, residuals, 0, width);
    // At full rank the residual would be rounding noise, and the sample's own size is all there is.
    for (int j = 0; j < basis.length && basis.length < width; j++) {
      double feature = workspace.kernel.dot(basis[j], reading.normalised, width);
      workspace.kernel.addScaled(-feature, basis[j], residuals, width);
    }
    reading.gaps.erase(residuals);
    reading.distance = Vectors.norm(workspace.kernel, residuals, width);
    // Features are no larger than the sample, whose norm may overflow.
    boolean finite =
        Double.isFinite(
            reading.distance + Vectors.norm(workspace.kernel, reading.normalised, width));
    reading.degrees = finite ? width - reading.gaps.count() : 0;
  }

  /**
   * Copies a sample to out, with missing cells from a ridge fit of the basis to the present ones.
   */
  void fill(double[] sample, double[] center, double[][] basis, Gaps gaps, double[] out) {
    gaps.clear();
    for (int j = 0; j < width; j++) {
      if (Double.isNaN(sample[j])) {
        gaps.add(j);
      }
    }
    if (gaps.count() == 0) {
      System.arraycopy(sample, 0, out, 0, width);
      return;
    }
    for (int j = 0; j < width; j++) {
      out[j] = sample[j] - center[j];
    }
    gaps.erase(out);
    double[] coordinates = fit(out, basis, gaps);
    System.arraycopy(sample, 0, out, 0, width);
    for (int i = 0; i < gaps.count(); i++) {
      int gap = gaps.get(i);
      double value = center[gap];
      for (int k = 0; k < basis.length; k++) {
        value += coordinates[k] * basis[k][gap];
      }
      out[gap] = Double.isFinite(value) ? value : center[gap];
    }
  }

  /**
   * Solves (QₚᵀQₚ + ridge · I) y = Qₚᵀx for the present rows Qₚ, whose Gram matrix is I less the
   * rest.
   */
  private double[] fit(double[] deviations, double[][] basis, Gaps gaps) {
    Kernel kernel = workspace.kernel;
    int rank = basis.length;
    double[][] gram = workspace.system.zeros(rank, rank);
    double[] coordinates = new double[rank];
    for (int k = 0; k < rank; k++) {
      coordinates[k] = kernel.dot(basis[k], deviations, width);
      gram[k][k] = 1 + RIDGE;
      for (int l = 0; l < rank; l++) {
        for (int i = 0; i < gaps.count(); i++) {
          gram[k][l] -= basis[k][gaps.get(i)] * basis[l][gaps.get(i)];
        }
      }
    }
    Cholesky.factor(kernel, gram, rank, RIDGE);
    Cholesky.solve(gram, rank, coordinates);
    return coordinates;
  }

  @Override
  public double expected(int column, Reading reading) {
    return reading.normalised[column];
  }

  @Override
  public double[][] absorb(Rows batch, double[][] basis) {
    return batch.array();
  }

  @Override
  public Transform transform() {
    return Transform.identity(width);
  }

  @Override
  public void archive(Archive archive) {}
}
