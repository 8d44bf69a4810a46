package io.tuckerflow.learn;

import java.util.Arrays;
import org.apache.commons.math3.util.KthSelector;

/** Order statistics of values without NaN. Internal. */
public final class Quantiles {
  private static final KthSelector SELECTOR = new KthSelector();

  private Quantiles() {}

  /**
   * The values that have these shares of all below them. The shares must rise, since each search
   * goes on in what the last one left above it. Reorders the values.
   */
  public static double[] at(double[] values, double... shares) {
    double[] quantiles = new double[shares.length];
    double[] rest = values;
    for (int i = 0; i < shares.length; i++) {
      int below = (int) (shares[i] * values.length) - (values.length - rest.length);
      quantiles[i] = SELECTOR.select(rest, null, below);
      rest = Arrays.copyOfRange(rest, below, rest.length);
    }
    return quantiles;
  }

  /** The middle one of the first {@code count} values; of two, the lower. */
  public static double median(double[] values, int count) {
    return SELECTOR.select(Arrays.copyOf(values, count), null, (count - 1) / 2);
  }
}
