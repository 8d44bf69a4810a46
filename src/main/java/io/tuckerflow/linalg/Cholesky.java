package io.tuckerflow.linalg;

import java.util.Arrays;

/** The factorisation A = UᵀU of a symmetric positive definite matrix, with U upper triangular. */
public final class Cholesky {

  private Cholesky() {}

  /**
   * Overwrites A with U, in n³/3 flops. A pivot that rounding has pushed below {@code leastPivot}
   * is raised to it, so a finite A always gives a finite, invertible U.
   */
  public static void factor(Kernel kernel, double[][] matrix, int size, double leastPivot) {
    double[] weights = new double[size];
    for (int i = 0; i < size; i++) {
      double[] row = matrix[i];
      for (int k = 0; k < i; k++) {
        weights[k] = -matrix[k][i];
      }
      kernel.accumulate(weights, matrix, i, size, row);
      row[i] = Math.max(row[i], leastPivot);
      kernel.scale(1 / Math.sqrt(row[i]), row, row, size);
      Arrays.fill(row, 0, i, 0);
    }
  }

  /** Overwrites b with the solution of UᵀU x = b. */
  public static void solve(double[][] factor, int size, double[] b) {
    for (int i = 0; i < size; i++) {
      b[i] /= factor[i][i];
      for (int k = i + 1; k < size; k++) {
        b[k] -= factor[i][k] * b[i];
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      for (int k = i + 1; k < size; k++) {
        b[i] -= factor[i][k] * b[k];
      }
      b[i] /= factor[i][i];
    }
  }

  /** Sets out to the lower triangular W = U⁻ᵀ, which whitens: W A Wᵀ = I. */
  public static void whitening(Kernel kernel, double[][] factor, int size, double[][] out) {
    double[] weights = new double[size];
    Vectors.clear(out, size, size);
    for (int i = 0; i < size; i++) {
      double inverse = 1 / factor[i][i];
      for (int k = 0; k < i; k++) {
        weights[k] = -factor[k][i] * inverse;
      }
      kernel.accumulate(weights, out, i, i, out[i]);
      out[i][i] = inverse;
    }
  }
}
