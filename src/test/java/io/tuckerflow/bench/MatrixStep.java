package io.tuckerflow.bench;

import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The Phase II step as printed, on Commons Math's matrices. Its QR would build an n by n matrix, so
 * this rival is given our retraction.
 *
 * <p>As written, the formula takes each new batch as a matrix and transposes it. Prepared, it has
 * both forms made beforehand, outside the timing, which a stream could not do.
 */
final class MatrixStep extends PrintedStep {
  private final double[][] batch;
  private final boolean prepared;
  private RealMatrix samples;
  private RealMatrix columns;

  MatrixStep(double[][] batch, double[][] start, int order, boolean prepared) {
    super(start, order);
    this.batch = batch;
    this.prepared = prepared;
    load();
  }

  private void load() {
    samples = MatrixUtils.createRealMatrix(batch);
    columns = samples.transpose();
  }

  @Override
  double[][] gradient(double[][] basis) {
    if (!prepared) {
      load();
    }
    int count = samples.getRowDimension();
    RealMatrix projections = samples.multiply(MatrixUtils.createRealMatrix(basis).transpose());
    double[][] pairs = projections.multiply(projections.transpose()).getData();
    for (double[] row : pairs) {
      raise(row);
    }
    RealMatrix weights = MatrixUtils.createRealMatrix(pairs).multiply(projections);
    return columns
        .multiply(weights)
        .scalarMultiply(2.0 * order / count / count)
        .transpose()
        .getData();
  }
}
