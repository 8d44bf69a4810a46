package io.tuckerflow.records;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One reading of one key.
 *
 * <pre>{@code
 * Sample.of("web-1", Instant.now(), new double[] {0.71, 2048}).named(List.of("cpu", "memory"))
 * }</pre>
 *
 * <p>Like every record here it owns its arrays: nobody changes them once it is made.
 *
 * @param key whose reading it is; each key has a model of its own
 * @param time when it was taken, if known
 * @param values the numbers, with NaN for a missing cell
 * @param columns a name for each value, or empty to match values by position; samples that share
 *     one list are the fastest
 * @param label copied to the output: null if labels are not in use, empty if this one is unknown
 * @param origin where it was read, for the record of a reject
 */
public record Sample(
    String key,
    @Nullable Instant time,
    double[] values,
    List<String> columns,
    @Nullable String label,
    Origin origin) {

  /** A sample whose values are matched by position. */
  public static Sample of(String key, @Nullable Instant time, double[] values) {
    return new Sample(key, time, values, List.of(), null, Origin.UNKNOWN);
  }

  /** This sample with its values matched by name. */
  public Sample named(List<String> names) {
    return new Sample(key, time, values, List.copyOf(names), label, origin);
  }
}
