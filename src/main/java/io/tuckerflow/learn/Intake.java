package io.tuckerflow.learn;

import io.tuckerflow.records.Transform;
import org.jspecify.annotations.Nullable;

/** The way from a raw sample to the space of the basis: less the season, then normalised. */
final class Intake {
  private final Workspace workspace;
  private final int width;
  private final Normaliser normaliser;
  private final @Nullable Cycle cycle;

  Intake(Workspace workspace, int width) {
    this.workspace = workspace;
    this.width = width;
    normaliser =
        switch (workspace.normalisation) {
          case NONE -> new Unscaled(workspace, width);
          case SCALE -> new Scaling(workspace, width);
          case WHITEN -> new Whitening(workspace, width);
        };
    long season = workspace.settings.get(Setting.SEASON).length();
    cycle =
        season > 0 && normaliser instanceof Whitening whitening
            ? new Cycle(season, width, workspace.halfLife, whitening.marginals())
            : null;
  }

  /** See {@link Normaliser#read}. */
  boolean read(double[] sample, long clock, double[][] basis, Reading reading) {
    if (cycle == null) {
      return normaliser.read(sample, basis, reading);
    }
    cycle.subtract(sample, clock, reading.unseasoned);
    return normaliser.read(reading.unseasoned, basis, reading);
  }

  /** See {@link Normaliser#expected}. */
  double expected(int column, long clock, Reading reading) {
    double expected =
        normaliser.expected(column, reading) + (cycle == null ? 0 : cycle.level(column, clock));
    return Math.max(-Double.MAX_VALUE, Math.min(expected, Double.MAX_VALUE));
  }

  /**
   * Appends a sample less its season. In the first cycle there is nothing to subtract, so it can't.
   */
  void append(double[] sample, long clock, Rows rows) {
    if (cycle == null) {
      System.arraycopy(sample, 0, rows.append(), 0, width);
    } else if (cycle.isComplete()) {
      cycle.subtract(sample, clock, rows.append());
    }
  }

  void learnCycle(double[] sample, long clock, boolean heldOut) {
    if (cycle != null && (!heldOut || cycle.isNeglected(clock))) {
      cycle.learn(sample, clock, heldOut);
    }
  }

  /** See {@link Normaliser#absorb}. */
  double[][] absorb(Rows batch, double[][] basis) {
    return normaliser.absorb(batch, basis);
  }

  /** Writes the appended rows as they read now, with no cap; returns how many could be read. */
  int normalise(Rows rows, double[][] basis, double[][] out) {
    Reading reading = workspace.reading(width);
    int count = 0;
    for (int i = 0; i < rows.size(); i++) {
      if (normaliser.read(rows.array()[i], basis, reading)) {
        System.arraycopy(reading.normalised, 0, out[count++], 0, width);
      }
    }
    return count;
  }

  Transform transform() {
    Transform own = normaliser.transform();
    return cycle == null
        ? own
        : new Transform(own.center(), own.scale(), own.whitening(), cycle.table());
  }

  void archive(Archive archive) {
    normaliser.archive(archive);
    if (cycle != null) {
      cycle.archive(archive);
    }
  }
}
