package io.tuckerflow.linalg;

import java.util.Arrays;

/** A matrix in floats, whose products are summed in floats: each column from its first row on. */
final class RoughMatrix implements FixedMatrix {

  /** Sets each of the sums to Σₖ weights[k] · entries[k · sums.length + its place]. */
  interface Summer {
    void sum(double[] weights, float[] entries, float[] sums);
  }

  private final float[] entries;
  private final float[] sums;
  private final Summer summer;

  RoughMatrix(double[][] rows, int rowCount, int length, Summer summer) {
    this.summer = summer;
    entries = new float[rowCount * length];
    sums = new float[length];
    for (int k = 0; k < rowCount; k++) {
      for (int j = 0; j < length; j++) {
        entries[k * length + j] = (float) rows[k][j];
      }
    }
  }

  @Override
  public void combine(double[] weights, double[] out) {
    summer.sum(weights, entries, sums);
    for (int j = 0; j < sums.length; j++) {
      out[j] = sums[j];
    }
  }

  static void sum(double[] weights, float[] entries, float[] sums) {
    Arrays.fill(sums, 0);
    for (int k = 0; k * sums.length < entries.length; k++) {
      float weight = (float) weights[k];
      for (int j = 0; j < sums.length; j++) {
        sums[j] += weight * entries[k * sums.length + j];
      }
    }
  }
}
