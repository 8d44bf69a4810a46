package io.tuckerflow.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Matrices for tests, as arrays of vectors, and checks on them. */
public final class Matrices {

  private Matrices() {}

  public static double[][] normal(Random random, int count, int length) {
    return Vectors.normal(random, count, length);
  }

  public static double[][] orthonormal(Random random, int count, int length) {
    double[][] columns = normal(random, count, length);
    ThinQr.orthonormalise(Kernel.scalar(), columns);
    return columns;
  }

  /** The paper's subspace error: the Frobenius norm of the difference of two projectors. */
  public static double subspaceError(double[][] columns, double[][] others) {
    return Math.hypot(outside(columns, others), outside(others, columns));
  }

  private static double outside(double[][] columns, double[][] span) {
    RealMatrix a = MatrixUtils.createRealMatrix(columns);
    RealMatrix b = MatrixUtils.createRealMatrix(span);
    return a.subtract(a.multiply(b.transpose()).multiply(b)).getFrobeniusNorm();
  }

  public static void assertClose(double[][] actual, double[][] expected, double tolerance) {
    assertThat(actual.length).isEqualTo(expected.length);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).as("vector %d", i).containsExactly(expected[i], within(tolerance));
    }
  }

  public static void assertOrthonormal(double[][] columns) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(columns);
    assertClose(
        matrix.multiply(matrix.transpose()).getData(),
        MatrixUtils.createRealIdentityMatrix(columns.length).getData(),
        1e-12);
  }
}
