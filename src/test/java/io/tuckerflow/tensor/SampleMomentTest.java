package io.tuckerflow.tensor;

import static io.tuckerflow.linalg.Matrices.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Matrices;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the implicit formulas against the unfolding of a tensor that is formed in full. */
class SampleMomentTest {
  private static final int RANK = 3;

  static Stream<Arguments> shapes() {
    return IntStream.rangeClosed(2, 6)
        .boxed()
        .flatMap(order -> Stream.of(1, 4, 50, 300).map(count -> Arguments.of(order, count)));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void agreesWithTheExplicitTensor(int order, int count) {
    int width = order <= 4 ? 9 : 4;
    Random random = new Random(order * 1000L + count);
    double[][] samples = Matrices.normal(random, count, width);
    double[][] basis = Matrices.orthonormal(random, RANK, width);
    RealMatrix q = MatrixUtils.createRealMatrix(basis).transpose();
    RealMatrix unfolded = unfoldedMoment(samples, order);
    RealMatrix partial = unfolded.multiply(kroneckerPower(q, order - 1));
    RealMatrix core = q.transpose().multiply(partial);
    RealMatrix hoevd = unfolded.multiply(unfolded.transpose()).multiply(q).scalarMultiply(2);
    RealMatrix tucker = partial.multiply(core.transpose()).scalarMultiply(2 * order);

    for (Kernel kernel : new Kernel[] {Kernel.best(), Kernel.scalar()}) {
      SampleMoment moment = new SampleMoment(kernel, order).over(samples, count, width);
      double[][] gradient = new double[RANK][width];
      assertSquaredNorm(moment.hoevdGradient(basis, gradient), q.transpose().multiply(unfolded));
      assertClose(gradient, hoevd.transpose().getData(), 1e-12 * hoevd.getNorm());
      assertSquaredNorm(moment.tuckerGradient(basis, gradient), core);
      assertClose(gradient, tucker.transpose().getData(), 1e-12 * tucker.getNorm());
      assertSquaredNorm(moment.squaredNorm(), unfolded);
      assertSquaredNorm(moment.core(basis).squaredNorm(), core);
      assertEntries(moment.core(basis), core, order);
    }
  }

  @Test
  void bothPhaseTwoFormsAreAmongThoseShapes() {
    assertThat(CoreForm.isCheaper(4, RANK, 4)).isFalse();
    assertThat(CoreForm.isCheaper(4, RANK, 50)).isTrue();
  }

  @Test
  void pairFormSpansBlocksInPhaseTwo() {
    Random random = new Random(3);
    double[][] samples = Matrices.normal(random, 150, 12);
    double[][] basis = Matrices.orthonormal(random, 10, 12);
    SampleMoment moment = new SampleMoment(Kernel.best(), 4).over(samples, 150, 12);
    assertThat(CoreForm.isCheaper(4, 10, 150)).isFalse();
    assertThat(moment.tuckerGradient(basis, new double[10][12]))
        .isCloseTo(moment.core(basis).squaredNorm(), withinPercentage(1e-10));
  }

  @Test
  void aCoreWhoseMonomialsDoNotFitIsSummedSampleBySample() {
    Random random = new Random(4);
    double[][] samples = Matrices.normal(random, 3, 14);
    SampleMoment moment = new SampleMoment(Kernel.best(), 8).over(samples, 3, 14);
    assertThat(CoreForm.fits(8, 14)).isFalse();
    assertThat(moment.core(Matrices.orthonormal(random, 14, 14)).squaredNorm())
        .isCloseTo(moment.squaredNorm(), withinPercentage(1e-9));
  }

  @Test
  void packsEntriesInLexicographicOrder() {
    SymmetricTensor tensor = new SymmetricTensor(3, 3);
    tensor.addPower(1, new double[] {2, 3, 5});
    assertThat(tensor.entries()).containsExactly(8, 12, 20, 18, 30, 50, 27, 45, 75, 125);
  }

  private static void assertSquaredNorm(double actual, RealMatrix expected) {
    assertThat(actual).isCloseTo(Math.pow(expected.getFrobeniusNorm(), 2), withinPercentage(1e-9));
  }

  private static void assertEntries(SymmetricTensor packed, RealMatrix unfolded, int order) {
    for (int row = 0; row < RANK; row++) {
      for (int column = 0; column < unfolded.getColumnDimension(); column++) {
        int[] index = new int[order];
        index[0] = row;
        int rest = column;
        for (int place = 1; place < order; place++) {
          index[place] = rest % RANK;
          rest /= RANK;
        }
        assertThat(packed.entries[SymmetricTensor.position(index, RANK)])
            .isCloseTo(unfolded.getEntry(row, column), within(1e-10));
      }
    }
  }

  private static RealMatrix unfoldedMoment(double[][] samples, int order) {
    RealMatrix sum = null;
    for (double[] sample : samples) {
      RealMatrix x = MatrixUtils.createColumnRealMatrix(sample);
      RealMatrix power = x.multiply(kroneckerPower(x, order - 1).transpose());
      sum = sum == null ? power : sum.add(power);
    }
    return sum.scalarMultiply(1.0 / samples.length);
  }

  private static RealMatrix kroneckerPower(RealMatrix matrix, int exponent) {
    if (exponent == 1) {
      return matrix;
    }
    RealMatrix rest = kroneckerPower(matrix, exponent - 1);
    int rows = rest.getRowDimension();
    int columns = rest.getColumnDimension();
    RealMatrix power =
        MatrixUtils.createRealMatrix(
            rows * matrix.getRowDimension(), columns * matrix.getColumnDimension());
    for (int i = 0; i < matrix.getRowDimension(); i++) {
      for (int j = 0; j < matrix.getColumnDimension(); j++) {
        power.setSubMatrix(
            rest.scalarMultiply(matrix.getEntry(i, j)).getData(), i * rows, j * columns);
      }
    }
    return power;
  }
}
