package io.tuckerflow.learn;

import java.util.Arrays;

/** Room to read some samples together: a {@link Reading} for each, and its vectors as rows. */
final class Readings {
  final Reading[] each;
  final double[][] standardised;
  final double[][] normalised;
  final double[][] residuals;

  private final int width;

  Readings(int count, int width) {
    this.width = width;
    standardised = new double[count][width];
    normalised = new double[count][width];
    residuals = new double[count][width];
    each = new Reading[count];
    Arrays.setAll(each, i -> new Reading(standardised[i], normalised[i], residuals[i]));
  }

  /** These readings or, if they lack room for so many samples of this width, larger ones. */
  Readings atLeast(int count, int width) {
    return count <= each.length && width <= this.width
        ? this
        : new Readings(Math.max(count, each.length), Math.max(width, this.width));
  }
}
