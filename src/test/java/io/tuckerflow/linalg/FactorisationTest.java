package io.tuckerflow.linalg;

import static io.tuckerflow.linalg.Matrices.assertClose;
import static io.tuckerflow.linalg.Matrices.assertOrthonormal;
import static io.tuckerflow.linalg.Matrices.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FactorisationTest {
  private final Kernel kernel = Kernel.best();
  private final Random random = new Random(2);

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-200, 1e200})
  void thinQrIsTheQWhoseRHasAPositiveDiagonal(double scale) {
    double[][] columns = normal(random, 5, 21);
    var oracle = new QRDecomposition(MatrixUtils.createRealMatrix(columns).transpose());
    double[][] expected = new double[5][];
    for (int j = 0; j < 5; j++) {
      double sign = Math.signum(oracle.getR().getEntry(j, j));
      expected[j] = oracle.getQ().getColumnVector(j).mapMultiply(sign).toArray();
      Vectors.scale(scale, columns[j], columns[j], 21);
    }
    ThinQr.orthonormalise(kernel, columns);
    assertClose(columns, expected, 1e-13);
  }

  @Test
  void thinQrCompletesWhatIsZeroDependentOrNotFinite() {
    double[] x = {1, 2, 3, 4};
    double[][][] cases = {
      {{0}},
      new double[4][4],
      {x.clone(), x.clone(), x.clone(), x.clone()},
      {x.clone(), {1, 2, 3, 4 + 1e-11}},
      {x.clone(), {Double.NaN, 0, 0, 0}, {0, Double.POSITIVE_INFINITY, 0, 0}},
      {{1e308, 1e308, 1e308, 1e308}, {1e-320, 0, 0, 0}}
    };
    for (double[][] columns : cases) {
      ThinQr.orthonormalise(kernel, columns);
      assertOrthonormal(columns);
    }
  }

  @Test
  void thinQrStaysOrthonormalWhereEveryColumnLeansOnThoseBefore() {
    double[][] axes = Matrices.orthonormal(random, 60, 80);
    double[][] columns = Vectors.copyOf(axes);
    for (int j = 1; j < 60; j++) {
      for (int i = 0; i < j; i++) {
        Vectors.addScaled(-0.99 / Math.sqrt(j), axes[i], columns[j], 80);
      }
    }
    ThinQr.orthonormalise(kernel, columns);
    assertOrthonormal(columns);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.9, 0.05, 1e-3, 1e-6})
  void polarFactorDropsTheSingularValues(double least) {
    for (int size : new int[] {1, 4, 20}) {
      RealMatrix u = MatrixUtils.createRealMatrix(Matrices.orthonormal(random, size, size));
      RealMatrix v = MatrixUtils.createRealMatrix(Matrices.orthonormal(random, size, size));
      double[] values = random.doubles(size, 0.5, 1).toArray();
      values[0] = least;
      RealMatrix matrix = u.multiply(MatrixUtils.createRealDiagonalMatrix(values)).multiply(v);
      assertClose(Polar.factor(kernel, matrix.getData()), u.multiply(v).getData(), 1e-12);
    }
  }

  @Test
  void polarFactorOfASingularMatrixIsOrthogonal() {
    assertOrthonormal(Polar.factor(kernel, new double[][] {{1, 0}, {0, 0}}));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8, 19, 70})
  void choleskyFactorsSolvesAndWhitens(int size) {
    RealMatrix root = MatrixUtils.createRealMatrix(normal(random, size, 3 * size));
    RealMatrix matrix = root.multiply(root.transpose());
    var oracle = new CholeskyDecomposition(matrix);

    double[][] factor = matrix.getData();
    Cholesky.factor(kernel, factor, size, 1e-12);
    assertClose(factor, oracle.getLT().getData(), 1e-11);

    double[] b = normal(random, 1, size)[0];
    double[] x = b.clone();
    Cholesky.solve(factor, size, x);
    assertThat(matrix.operate(x)).containsExactly(b, within(1e-11));

    double[][] whitening = normal(random, size, size);
    Cholesky.whitening(kernel, factor, size, whitening);
    assertClose(whitening, MatrixUtils.inverse(oracle.getL()).getData(), 1e-11);
  }
}
