package io.tuckerflow.learn;

/** What is done to a sample before the basis learns from it. */
public enum Normalisation {
  /** Nothing. A missing cell cannot be filled, so its sample is rejected. */
  NONE,
  /** All columns are divided by one robust scale, and a sample's norm is capped. */
  SCALE,
  /** Columns are centred, scaled and decorrelated by running estimates, and the norm is capped. */
  WHITEN
}
