package io.tuckerflow.detect.view;

import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Scratch;
import io.tuckerflow.normalise.Decorrelator;
import io.tuckerflow.normalise.NormaliserWorkspace;
import io.tuckerflow.tucker.Workspace;

/** What the views of one thread share. */
public final class ViewWorkspace {
  final Kernel kernel;
  final long halfLife;
  final NormaliserWorkspace levels;
  final NormaliserWorkspace errors;
  final Scratch vectors = new Scratch();
  private final Workspace factors;

  /** A workspace for settings that are valid. */
  public ViewWorkspace(Settings settings, Kernel kernel) {
    this.kernel = kernel;
    halfLife = settings.get(Setting.HALF_LIFE);
    levels = new NormaliserWorkspace(settings, kernel);
    errors = new NormaliserWorkspace(settings, kernel);
    factors = new Workspace(LowRankCorrelation.settings(halfLife), kernel);
  }

  Decorrelator lowRank(int width) {
    return new LowRankCorrelation(factors, width);
  }

  /** The weight of the latest of so many samples in a running mean, where the early ones fade. */
  double weight(double count) {
    return Math.max(1.5 / (count + 0.5), Math.log(2) / (double) halfLife);
  }
}
