package io.tuckerflow.bench;

import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The Phase II step as printed, on Commons Math's matrices. Its QR would build an n by n matrix, so
 * this rival is given our retraction.
 */
final class MatrixStep extends PrintedStep {
  private final RealMatrix samples;
  private final RealMatrix columns;

  MatrixStep(double[][] batch, double[][] start, int order) {
    super(start, order);
    samples = MatrixUtils.createRealMatrix(batch);
    columns = samples.transpose();
  }

  @Override
  double[][] gradient(double[][] basis) {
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
