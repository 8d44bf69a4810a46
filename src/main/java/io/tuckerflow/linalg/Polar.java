package io.tuckerflow.linalg;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** The orthogonal matrix nearest to a square one: UVᵀ, for its singular value decomposition. */
public final class Polar {

  /** Enough for singular values down to about 0.01. */
  private static final int MOST_ROUNDS = 16;

  /** A round squares the error, so after one that began below this, only rounding is left. */
  private static final double SETTLED = 1e-8;

  private Polar() {}

  /**
   * Takes a matrix with no singular value above 1, such as the overlap of two orthonormal bases.
   *
   * <p>The iteration X ← X + (I − XXᵀ) X / 2 of Newton and Schulz takes each singular value to 1,
   * and needs only products. If one is too small for that, the decomposition itself serves.
   */
  public static double[][] factor(Kernel kernel, double[][] matrix) {
    int size = matrix.length;
    double[][] x = Vectors.copyOf(matrix);
    double[][] before = Vectors.copyOf(matrix);
    double[][] halfGap = Vectors.copyOf(matrix);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      kernel.dots(x, size, x, size, size, halfGap);
      double squaredError = 0;
      for (int i = 0; i < size; i++) {
        halfGap[i][i] -= 1;
        squaredError += kernel.dot(halfGap[i], halfGap[i], size);
        kernel.scale(-0.5, halfGap[i], halfGap[i], size);
      }
      Vectors.copy(x, size, size, before);
      kernel.accumulate(halfGap, size, before, size, size, x);
      if (squaredError < SETTLED * SETTLED) {
        return x;
      }
    }
    var svd = new SingularValueDecomposition(new Array2DRowRealMatrix(matrix, false));
    return svd.getU().multiply(svd.getVT()).getData();
  }
}
