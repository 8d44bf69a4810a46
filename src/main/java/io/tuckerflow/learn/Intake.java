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

  /** Whether samples may be read together: a season learns from each before the next is read. */
  boolean readsTogether() {
    return cycle == null && normaliser.readsTogether();
  }

  /** See {@link Normaliser#read}. */
  void read(double[] sample, long clock, double[][] basis, Readings out) {
    double[] rest = sample;
    if (cycle != null) {
      rest = workspace.unseasoned.atLeast(1, width)[0];
      cycle.subtract(sample, clock, rest);
    }
    normaliser.read(new double[][] {rest}, 1, basis, out);
  }

  /** The same for several samples, if it {@link #readsTogether}. */
  void readAll(double[][] samples, int count, double[][] basis, Readings out) {
    normaliser.read(samples, count, basis, out);
  }

  /** See {@link Normaliser#expected}. */
  double expected(int column, long clock, Reading reading) {
    double expected =
        normaliser.expected(column, reading) + (cycle == null ? 0 : cycle.level(column, clock));
    return Cycle.finite(expected);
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
    Readings one = workspace.one(width);
    int count = 0;
    for (int i = 0; i < rows.size(); i++) {
      normaliser.read(new double[][] {rows.array()[i]}, 1, basis, one);
      if (one.each[0].degrees > 0) {
        System.arraycopy(one.normalised[0], 0, out[count++], 0, width);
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
