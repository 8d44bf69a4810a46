package io.tuckerflow.bench;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.util.Arrays;

/** Either step as printed, with each product one call of the system's dgemm into a reused array. */
final class BlasStep extends PrintedStep {
  private final BLAS blas = NativeBLAS.getInstance();
  private final boolean phase1;
  private final int width;
  private final int count;
  private final int rank;

  /** Column-major: X is n by b, Q and G are n by r, Y and W are b by r, the pairs are b by b. */
  private final double[] samples;

  private final double[] flat;
  private final double[] projections;
  private final double[] pairs;
  private final double[] weights;
  private final double[][] gradient;

  BlasStep(double[][] batch, double[][] start, int order, boolean phase1) {
    super(start, order);
    this.phase1 = phase1;
    width = batch[0].length;
    count = batch.length;
    rank = start.length;
    samples = Arrays.stream(batch).flatMapToDouble(Arrays::stream).toArray();
    flat = new double[width * rank];
    projections = new double[count * rank];
    pairs = new double[count * count];
    weights = new double[count * rank];
    gradient = new double[rank][width];
  }

  static boolean isAvailable() {
    try {
      return NativeBLAS.getInstance() != null;
    } catch (RuntimeException absent) {
      return false;
    }
  }

  @Override
  double[][] gradient(double[][] basis) {
    for (int j = 0; j < rank; j++) {
      System.arraycopy(basis[j], 0, flat, j * width, width);
    }
    blas.dgemm("T", "N", count, rank, width, 1, samples, width, flat, width, 0, projections, count);
    if (phase1) {
      blas.dgemm("T", "N", count, count, width, 1, samples, width, samples, width, 0, pairs, count);
    } else {
      blas.dgemm(
          "N", "T", count, count, rank, 1, projections, count, projections, count, 0, pairs, count);
    }
    raise(pairs);
    blas.dgemm(
        "N", "N", count, rank, count, 1, pairs, count, projections, count, 0, weights, count);
    double factor = (phase1 ? 2.0 : 2.0 * order) / count / count;
    blas.dgemm(
        "N", "N", width, rank, count, factor, samples, width, weights, count, 0, flat, width);
    for (int j = 0; j < rank; j++) {
      System.arraycopy(flat, j * width, gradient[j], 0, width);
    }
    return gradient;
  }
}
