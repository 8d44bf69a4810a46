package io.tuckerflow.learn;

/** Which moves of a column are worth an alert. */
public enum Direction {
  /** Only a value above the expected one. */
  UP,
  /** Only a value below the expected one. */
  DOWN,
  /** None. */
  OFF
}
