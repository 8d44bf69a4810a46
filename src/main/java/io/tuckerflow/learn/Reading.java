package io.tuckerflow.learn;

/**
 * One sample as a learner sees it. A thread has one, which each {@link Learner#read} overwrites.
 * Internal.
 */
public final class Reading {

  /** The vector z whose features are Qᵀz, with missing cells filled. */
  final double[] normalised;

  /** Under whitening, the sample in deviations from each column's mean. */
  final double[] standardised;

  /** The sample less its season's levels. */
  final double[] unseasoned;

  final double[] residuals;
  final Gaps gaps;
  double[] features = new double[0];
  double distance;
  double alignment;
  double degrees;

  Reading(int width) {
    normalised = new double[width];
    standardised = new double[width];
    unseasoned = new double[width];
    residuals = new double[width];
    gaps = new Gaps(width);
  }

  /** Qᵀz, in an array that the caller may keep. */
  public double[] features() {
    return features;
  }

  /** How far the sample is from what was learned: ‖z‖ if whitened, else its distance from Q. */
  public double distance() {
    return distance;
  }

  /**
   * How far the features reach along the directions that the higher moment has found, squared: from
   * 0 to their squared norm. Zero unless whitened.
   */
  public double alignment() {
    return alignment;
  }

  /** How far a cell is above its own mean, in deviations. Zero unless whitened. */
  public double deviation(int column) {
    return standardised[column];
  }

  /** The degrees of freedom: if whitened, the squared distance of an ordinary sample. */
  public double degrees() {
    return degrees;
  }

  /**
   * How far a cell is above what the other cells say of it, in the unit of the distance. Zero for a
   * missing cell.
   */
  public double residual(int column) {
    return residuals[column];
  }
}
