package io.tuckerflow.learn;

import java.util.Arrays;
import org.apache.commons.math3.util.KthSelector;

/** Order statistics of values without NaN. Internal. */
public final class Quantiles {
  private static final KthSelector SELECTOR = new KthSelector();

  private Quantiles() {}

  /** The value with so many below it, among the first {@code count}. */
  public static double select(double[] values, int count, int below) {
    return SELECTOR.select(Arrays.copyOf(values, count), null, below);
  }

  /** The middle one of the first {@code count} values; of two, the lower. */
  public static double median(double[] values, int count) {
    return select(values, count, (count - 1) / 2);
  }
}
