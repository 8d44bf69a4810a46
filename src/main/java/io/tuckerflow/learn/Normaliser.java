package io.tuckerflow.learn;

import io.tuckerflow.records.Transform;

/**
 * Stands between raw samples and the basis: one for each {@link Normalisation}. NaN in a sample is
 * a missing cell; every other entry is finite.
 */
interface Normaliser {

  /** Whether reading several samples together saves time. */
  default boolean readsTogether() {
    return false;
  }

  /** Fills in the vectors, the distance and the degrees of a reading for each sample. */
  void read(double[][] samples, int count, double[][] basis, Readings out);

  /** What the missing cell of a sample that was just read is expected to hold. */
  double expected(int column, Reading reading);

  /** Learns from a batch, and returns the rows that the basis should learn from in its place. */
  double[][] absorb(Rows batch, double[][] basis);

  /** The map from a sample to {@link Reading#normalised}. */
  Transform transform();

  void archive(Archive archive);
}
