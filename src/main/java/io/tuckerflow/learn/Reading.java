package io.tuckerflow.learn;

/**
 * One sample as a learner sees it. A thread has one, which each {@link Learner#read} overwrites.
 * Internal.
 */
public final class Reading {

  /** The sample with its missing cells filled. */
  final double[] values;

  /** The vector z whose features are Qᵀz. */
  final double[] normalised;

  /** The indices of the missing cells. */
  final int[] gaps;

  int gapCount;

  Reading(int width) {
    values = new double[width];
    normalised = new double[width];
    gaps = new int[width];
  }

  void load(double[] sample, int width) {
    System.arraycopy(sample, 0, values, 0, width);
    gapCount = 0;
    for (int j = 0; j < width; j++) {
      if (Double.isNaN(sample[j])) {
        gaps[gapCount++] = j;
      }
    }
  }
}
