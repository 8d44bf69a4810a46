package io.tuckerflow.learn;

/** A named set of defaults for the {@link Setting}s. */
public enum Preset {
  /** Anomaly detection that runs for months. */
  MONITOR,
  /** The best estimate of the raw moment tensor, in any unit, with nothing to tune. */
  MOMENTS,
  /** Algorithms 3 then 2 exactly as printed, on the raw samples. */
  PAPER
}
