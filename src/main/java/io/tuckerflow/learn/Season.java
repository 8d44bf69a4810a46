package io.tuckerflow.learn;

import java.io.Serializable;
import java.time.Duration;

/**
 * The length of a cycle.
 *
 * @param length in samples or, if {@code timed}, in milliseconds; 0 for no cycle
 * @param timed whether a sample's place in the cycle comes from its time, not from its count
 */
public record Season(long length, boolean timed) implements Serializable {

  /** No cycle. */
  public static final Season NONE = new Season(0, false);

  /** A cycle of so many samples. */
  public static Season ofSamples(long samples) {
    return new Season(samples, false);
  }

  /** A cycle of so much time, counted from the epoch. */
  public static Season of(Duration duration) {
    return new Season(duration.toMillis(), true);
  }

  @Override
  public String toString() {
    return timed ? Syntax.DURATION.print(Duration.ofMillis(length)) : Long.toString(length);
  }
}
