package io.tuckerflow.learn;

/**
 * One sample as a learner sees it. It is scratch space, which a later {@link Learner#read}
 * overwrites. Internal.
 */
public final class Reading {

  /** The vector z whose features are Qᵀz, with missing cells filled. */
  final double[] normalised;

  /** Under whitening, the sample in deviations from each column's mean. */
  final double[] standardised;

  final double[] residuals;
  final Gaps gaps;
  double[] features = new double[0];
  double distance;
  double largestResidual;
  double alignment;

  /** Zero if nothing can be said of the sample. */
  double degrees;

  Reading(double[] standardised, double[] normalised, double[] residuals) {
    this.standardised = standardised;
    this.normalised = normalised;
    this.residuals = residuals;
    gaps = new Gaps(normalised.length);
  }

  /** Qᵀz, in an array that the caller may keep. */
  public double[] features() {
    return features.clone();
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

  /** The largest absolute {@link #residual}. */
  public double largestResidual() {
    return largestResidual;
  }
}
