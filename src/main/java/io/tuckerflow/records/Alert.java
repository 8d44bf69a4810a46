package io.tuckerflow.records;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The start of an episode of flagged samples.
 *
 * @param key whose episode it is
 * @param seq the episode's first sample
 * @param time that sample's time
 * @param score that sample's score
 * @param threshold the threshold that the score passed
 * @param causes the columns to blame, largest share first
 */
public record Alert(
    String key,
    long seq,
    @Nullable Instant time,
    double score,
    double threshold,
    List<Cause> causes) {

  /**
   * One column's part in an alert.
   *
   * @param column its name
   * @param share its part of the blame, from 0 to 1
   * @param value what it read
   * @param expected what the model expected of it, in the same unit
   */
  public record Cause(String column, double share, double value, double expected) {}
}
