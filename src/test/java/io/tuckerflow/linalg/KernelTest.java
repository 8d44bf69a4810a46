package io.tuckerflow.linalg;

import static io.tuckerflow.linalg.Matrices.assertClose;
import static io.tuckerflow.linalg.Matrices.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private static final int[] COUNTS = {1, 2, 3, 4, 5, 9, 16, 19, 67};

  private final Kernel scalar = Kernel.scalar();
  private final Kernel vector = new VectorKernel();
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 23, 24, 38, 41, 47, 64, 65, 511, 513, 1030})
  void vectorKernelAgreesWithScalarAndTouchesNothingBeyondItsShape(int length) {
    for (int left : COUNTS) {
      for (int right : COUNTS) {
        double[][] a = normal(random, left + 1, length + 3);
        double[][] b = normal(random, right + 1, length + 3);
        double[][] products = normal(random, left + 1, right + 3);
        double[][] expected = Vectors.copyOf(products);
        scalar.dots(a, left, b, right, length, expected);
        vector.dots(a, left, b, right, length, products);
        assertClose(products, expected, 1e-11);
        assertThat(vector.dot(a[0], b[0], length)).isCloseTo(expected[0][0], within(1e-11));

        double[][] sums = Vectors.copyOf(a);
        scalar.accumulate(expected, left, b, right, length, a);
        vector.accumulate(expected, left, b, right, length, sums);
        assertClose(sums, a, 1e-10);
      }
    }
  }

  @Test
  void scalarKernelAgreesWithCommonsMath() {
    double[][] a = normal(random, 5, 7);
    double[][] b = normal(random, 3, 7);
    double[][] products = new double[5][3];
    double[][] sums = new double[5][7];
    scalar.dots(a, 5, b, 3, 7, products);
    scalar.accumulate(products, 5, b, 3, 7, sums);

    var right = MatrixUtils.createRealMatrix(b);
    var expected = MatrixUtils.createRealMatrix(a).multiply(right.transpose());
    assertClose(products, expected.getData(), 1e-13);
    assertClose(sums, expected.multiply(right).getData(), 1e-12);
  }

  @Test
  void givesTheSameBitsBeforeAndAfterCompilation() {
    double[][] a = normal(random, 5, 101);
    double[][] first = new double[5][5];
    double[][] later = new double[5][5];
    vector.dots(a, 5, a, 5, 101, first);
    for (int i = 0; i < 30_000; i++) {
      vector.dots(a, 5, a, 5, 101, later);
    }
    assertThat(later).isDeepEqualTo(first);
  }

  @Test
  void choiceSaysWhyItFellBackAndWhichFlagMendsIt() {
    assertThat(KernelChoice.of(true, "").factory().get().name()).isEqualTo("vector");
    assertThat(KernelChoice.of(true, "scalar").factory().get().name()).isEqualTo("scalar");
    KernelChoice absent = KernelChoice.of(false, "");
    assertThat(absent.factory().get().name()).isEqualTo("scalar");
    assertThat(absent.explanation()).contains("scalar", "--add-modules=jdk.incubator.vector");
  }
}
