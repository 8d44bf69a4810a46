package io.tuckerflow.linalg;

import static io.tuckerflow.linalg.Matrices.assertClose;
import static io.tuckerflow.linalg.Matrices.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tuckerflow.linalg.vector.VectorKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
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
  @ValueSource(
      ints = {1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 23, 24, 38, 41, 47, 64, 65, 511, 513, 1030, 2051})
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

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 8, 9, 16, 17, 38, 41, 64, 65, 130})
  void outerSumIsTheProductWithTheTranspose(int length) {
    double[][] rows = normal(random, 13, length);
    var matrix = MatrixUtils.createRealMatrix(Arrays.copyOf(rows, 12));
    double[][] expected = matrix.transpose().multiply(matrix).getData();
    for (Kernel kernel : List.of(scalar, vector)) {
      double[][] out = normal(random, length, length);
      kernel.outerSum(rows, 12, length, out);
      for (int j = 0; j < length; j++) {
        assertThat(Arrays.copyOf(out[j], j + 1))
            .containsExactly(Arrays.copyOf(expected[j], j + 1), within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 8, 9, 16, 38, 101})
  void gramAndTransformAgreeAndTouchNothingBeyondTheirShape(int length) {
    for (int count : new int[] {6, 5, 4, 3, 2, 1}) {
      double[][] rows = normal(random, count + 1, length + 3);
      double[][] expected = Vectors.copyOf(rows);
      double[][] gram = new double[count][count];
      double[][] products = new double[count][count];
      vector.gram(rows, count, length, gram);
      scalar.dots(rows, count, rows, count, length, products);
      assertClose(gram, products, 1e-12);

      double[][] lower = normal(random, count, count);
      Vectors.clear(expected, count, length);
      for (int i = 0; i < count; i++) {
        scalar.accumulate(lower[i], rows, i + 1, length, expected[i]);
      }
      for (Kernel kernel : List.of(scalar, vector)) {
        double[][] transformed = Vectors.copyOf(rows);
        kernel.transform(lower, transformed, count, length);
        assertClose(transformed, expected, 1e-12);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 8, 9, 16, 17, 38, 41, 65})
  void aFixedMatrixCombinesOneVectorOrManyToTheSameBits(int size) {
    double[][] full = normal(random, size, size);
    double[][] upper = Vectors.copyOf(full);
    for (int i = 0; i < size; i++) {
      Arrays.fill(upper[i], 0, i, 0);
    }
    for (double[][] rows :
        List.of(full, upper, Vectors.transposed(upper), new double[size][size])) {
      for (int count : COUNTS) {
        double[][] weights = normal(random, count, size);
        var expected =
            MatrixUtils.createRealMatrix(weights).multiply(MatrixUtils.createRealMatrix(rows));
        for (Kernel kernel : List.of(scalar, vector)) {
          FixedMatrix matrix = kernel.fix(rows, size, size);
          double[][] together = normal(random, count, size);
          double[][] singly = normal(random, count, size);
          matrix.combine(weights, count, together);
          IntStream.range(0, count).forEach(i -> matrix.combine(weights[i], singly[i]));
          assertClose(together, expected.getData(), 1e-12);
          assertThat(singly).isDeepEqualTo(together);
          assertThat(rowsOf(matrix, size, size)).isDeepEqualTo(rows);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 5, 21, 32, 38, 40, 41, 83, 200})
  void aRoughMatrixIsAsGoodAsFloatsAndTheSameInEveryKernel(int size) {
    for (RoughMatrix.Shape shape : RoughMatrix.Shape.values()) {
      double[][] rows = normal(random, shape == RoughMatrix.Shape.FULL ? 76 : size, size);
      for (int i = 0; i < rows.length && shape != RoughMatrix.Shape.FULL; i++) {
        Arrays.fill(rows[i], 0, i, 0);
      }
      rows = shape == RoughMatrix.Shape.LOWER ? Vectors.transposed(rows) : rows;
      RoughMatrix byRows = new RoughMatrix(scalar, shape, rows.length, size).setRows(rows);
      RoughMatrix byColumns = new RoughMatrix(vector, shape, rows.length, size);
      double[][] columns = Vectors.transposed(rows);
      IntStream.range(0, size).forEach(j -> byColumns.setColumn(j, columns[j]));
      double[] weights = normal(random, 1, rows.length)[0];
      double[][] out = normal(random, 2, size);
      byRows.combine(weights, out[0]);
      byColumns.combine(weights, out[1]);

      assertThat(out[1]).isEqualTo(out[0]);
      assertThat(out[1])
          .containsExactly(MatrixUtils.createRealMatrix(rows).preMultiply(weights), within(1e-4));
      assertClose(rowsOf(byColumns, rows.length, size), rows, 1e-6);
    }
  }

  private double[][] rowsOf(FixedMatrix matrix, int count, int length) {
    double[][] rows = normal(random, count, length);
    IntStream.range(0, count).forEach(k -> matrix.row(k, rows[k]));
    return rows;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 8, 9, 16, 17, 38, 64, 65})
  void sweepsInPlaceAgreeAndTouchNothingBeyondTheirLength(int length) {
    double[][] given = normal(random, 6, length + 3);
    given[5][length / 2] = Double.NaN;
    List<double[][]> results = new ArrayList<>();
    for (Kernel kernel : List.of(scalar, vector)) {
      double[][] x = Vectors.copyOf(given);
      kernel.addScaled(0.5, x[1], x[0], length);
      kernel.scale(3, x[1], x[1], length);
      kernel.multiply(x[2], x[1], x[2], length);
      assertThat(kernel.standardise(x[5], x[1], x[2], length, 1e50, x[3])).isFalse();
      assertThat(kernel.standardise(x[0], x[1], x[2], length, 1e50, x[3])).isTrue();
      double most = Vectors.largest(x[3], length);
      assertThat(kernel.standardise(x[0], x[1], x[2], length, most, x[3])).isTrue();
      assertThat(kernel.standardise(x[0], x[1], x[2], length, Math.nextDown(most), x[3])).isFalse();
      assertThat(kernel.largest(x[2], length)).isEqualTo(Vectors.largest(x[2], length));
      assertThat(kernel.largest(x[5], length)).isNaN();
      kernel.widen(new double[][] {x[4], x[5]}, 2, length, x[0], x[1]);
      results.add(Arrays.copyOf(x, 4));
    }
    assertClose(results.get(1), results.get(0), 1e-12);
  }

  @Test
  void pairsAreWeighedAsPrintedAtEveryShapeThatHasAShortCut() {
    for (int rank = 1; rank <= 5; rank++) {
      for (int count : new int[] {8, 9, 50, 80}) {
        for (int exponent = 2; exponent <= 3; exponent++) {
          var y = MatrixUtils.createRealMatrix(normal(random, rank, count));
          double[][] pairs = y.transpose().multiply(y).getData();
          for (double[] row : pairs) {
            for (int j = 0; j < count; j++) {
              row[j] = Math.pow(row[j], exponent);
            }
          }
          double[][] out = normal(random, rank, count);
          assertThat(vector.weighPairs(y.getData(), rank, count, exponent, out)).isTrue();
          assertClose(out, y.multiply(MatrixUtils.createRealMatrix(pairs)).getData(), 1e-9);
        }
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
    double[] firstDots = {vector.dot(a[0], a[1], 38), vector.dot(a[0], a[1], 101)};
    double[] laterDots = new double[2];
    for (int i = 0; i < 30_000; i++) {
      vector.dots(a, 5, a, 5, 101, later);
      laterDots[0] = vector.dot(a[0], a[1], 38);
      laterDots[1] = vector.dot(a[0], a[1], 101);
    }
    assertThat(later).isDeepEqualTo(first);
    assertThat(laterDots).containsExactly(firstDots);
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
