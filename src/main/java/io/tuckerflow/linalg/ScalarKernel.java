package io.tuckerflow.linalg;

import java.util.Arrays;

/** Plain loops, for a JVM without the vector module and for vectors shorter than a register. */
final class ScalarKernel implements Kernel {

  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  @Override
  public void dots(double[][] a, int aCount, double[][] b, int bCount, int length, double[][] out) {
    for (int i = 0; i < aCount; i++) {
      for (int j = 0; j < bCount; j++) {
        out[i][j] = dot(a[i], b[j], length);
      }
    }
  }

  @Override
  public void accumulate(
      double[] weights, double[][] rows, int rowCount, int length, double[] out) {
    for (int k = 0; k < rowCount; k++) {
      Vectors.addScaled(weights[k], rows[k], out, length);
    }
  }

  @Override
  public void outerSum(double[][] rows, int rowCount, int length, double[][] out) {
    Vectors.clear(out, length, length);
    for (int j = 0; j < length; j++) {
      for (int k = 0; k < rowCount; k++) {
        Vectors.addScaled(rows[k][j], rows[k], out[j], j + 1);
      }
    }
  }

  @Override
  public FixedMatrix fix(double[][] rows, int rowCount, int length) {
    double[][] copy = new double[rowCount][];
    Arrays.setAll(copy, k -> Arrays.copyOf(rows[k], length));
    return new FixedMatrix() {
      @Override
      public void combine(double[] weights, double[] out) {
        Arrays.fill(out, 0, length, 0);
        accumulate(weights, copy, rowCount, length, out);
      }

      @Override
      public void row(int index, double[] out) {
        System.arraycopy(copy[index], 0, out, 0, length);
      }
    };
  }

  @Override
  public RoughMatrix.Summer roughSummer() {
    return RoughMatrix.Panel::combine;
  }

  @Override
  public boolean standardise(
      double[] x, double[] center, double[] factors, int length, double most, double[] out) {
    for (int j = 0; j < length; j++) {
      out[j] = (x[j] - center[j]) * factors[j];
    }
    return largest(out, length) <= most;
  }

  @Override
  public double largest(double[] x, int length) {
    return Vectors.largest(x, length);
  }

  @Override
  public void widen(double[][] rows, int rowCount, int length, double[] lowest, double[] highest) {
    for (int i = 0; i < rowCount; i++) {
      double[] row = rows[i];
      for (int j = 0; j < length; j++) {
        lowest[j] = row[j] < lowest[j] ? row[j] : lowest[j];
        highest[j] = row[j] > highest[j] ? row[j] : highest[j];
      }
    }
  }
}
