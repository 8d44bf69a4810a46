package io.tuckerflow.linalg;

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
}
