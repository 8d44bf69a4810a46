package io.tuckerflow.detect.view;

import io.tuckerflow.normalise.NormalisedSample;
import io.tuckerflow.normalise.Whitener;
import io.tuckerflow.state.StateCodec;
import java.util.Arrays;

/**
 * Forecasts each column from its own past: slow + w₁ (last − slow) + w₂ (fast − slow) + drift, for
 * two running means, by least squares. That covers noise around a level, a random walk and a trend.
 *
 * <p>A value far from its forecast is not believed, so a spike leaves no echo. If the next is as
 * far, the column has jumped, and its whole past moves with it. A burst that the columns share in
 * their usual way is believed at once: if only some followed it, their next errors would part ways.
 */
final class Forecast {
  private static final double FAST_RATE = 0.3;
  private static final double SLOW_RATE = 0.05;

  /** In mean absolute errors: about 6 standard deviations. */
  private static final double FAR = 7.5;

  /** In the same: how far it may be if the other columns bear it out. */
  private static final double FARTHEST_BORNE_OUT = 10 * FAR;

  /** In standard deviations from what they say of it: up to here they do. */
  private static final double ACCOUNTED_FOR = 4;

  /** What a far value adds to the mean error, in those. */
  private static final double FAR_COUNTS = 4;

  /** A standard deviation over a mean absolute error, with a margin. */
  private static final double NORMAL_RATIO = 1.5;

  /** The samples that it takes to see a column at its several loads. */
  private static final int LOAD_SAMPLES = 150;

  /** The samples that the first estimate of the noise at those counts as. */
  private static final int ROUGH = 30;

  /** After so many missing cells, the past says nothing of the next value. */
  private static final int LONG_GAP = 20;

  /** A key older than this fits to one sample in {@link #STRIDE}, and solves less often. */
  private static final int YOUNG = 1000;

  private static final double FARTHEST = 1e300;
  private static final double NEGLIGIBLE = 1e-9;
  private static final int STRIDE = 5;
  private static final int YOUNG_REFIT = 20;
  private static final int REFIT = 480;
  private static final double LEAST_RATE = 0.003;

  /** NaN for a column that has no forecast. */
  final double[] next;

  private final ViewWorkspace workspace;
  private final Whitener levels;
  private final Whitener errors;
  private final double[] leastScale;
  private final double[] last;
  private final double[] fast;
  private final double[] slow;
  private final double[] lastWeight;
  private final double[] fastWeight;
  private final double[] drift;

  /** The mean absolute error. */
  private final double[] noise;

  /** The error of the last value if it was far; else 0. */
  private final double[] doubted;

  /** The latest cells that were all missing. */
  private final double[] missed;

  private final LeastSquares[] fits;
  private final NoiseByLoad byLoad;
  private long count;

  /** Whether the last sample had a value that was far. */
  private boolean doubts;

  Forecast(ViewWorkspace workspace, Whitener levels, Whitener errors, Resolution resolution) {
    this.errors = errors;
    this.workspace = workspace;
    this.levels = levels;
    leastScale = resolution.ofErrors;
    int width = leastScale.length;
    next = new double[width];
    last = new double[width];
    fast = new double[width];
    slow = new double[width];
    lastWeight = new double[width];
    fastWeight = new double[width];
    drift = new double[width];
    noise = new double[width];
    doubted = new double[width];
    missed = new double[width];
    byLoad = new NoiseByLoad(width);
    fits = new LeastSquares[width];
    Arrays.setAll(fits, j -> new LeastSquares());
    Arrays.fill(next, Double.NaN);
  }

  /** Starts a column at a level, with nothing known of how it moves. */
  private void start(int j, double level, double spread) {
    last[j] = fast[j] = slow[j] = next[j] = level;
    lastWeight[j] = fastWeight[j] = drift[j] = doubted[j] = missed[j] = 0;
    noise[j] = spread;
    fits[j] = new LeastSquares();
  }

  /** Starts again a column that has had a cycle taken off, and its errors. Its loads stay. */
  void restart(int j, double level, double spread) {
    start(j, level, spread);
    // With the noise evened out, a few samples tell its size; else it takes all the loads.
    errors.restart(
        j, 0, Math.min(spread, errors.scale(j)), byLoad.grows(j) ? ROUGH : View.RESTART_SAMPLES);
  }

  /** How large a column's errors usually are. */
  double noise(int j) {
    return noise[j] > leastScale[j] ? noise[j] : leastScale[j];
  }

  /** Sets out to a sample's errors, each divided by its {@link #spread}. */
  void errors(Observation sample, double[] out) {
    double[] values = sample.values();
    for (int j = 0; j < next.length; j++) {
      out[j] = values[j] - next[j];
    }
    if (sample.doubt() == null) {
      for (int j : byLoad.growing()) {
        out[j] /= spread(j, sample);
      }
    } else {
      for (int j = 0; j < next.length; j++) {
        out[j] /= spread(j, sample);
      }
    }
  }

  /**
   * What a column's error in a sample is divided by, to be as large as at any other load or time.
   */
  double spread(int j, Observation sample) {
    double factor = byLoad.factor(j, next[j] + sample.offset(j));
    double[] doubt = sample.doubt();
    return doubt == null || doubt[j] == 0
        ? factor
        : Math.max(factor, doubt[j] / (byLoad.grows(j) ? byLoad.unit(j) : noise(j)));
  }

  void learn(Observation sample) {
    if (++count < YOUNG || count % STRIDE == 0) {
      fit(sample);
    }
    for (int j : byLoad.growing()) {
      byLoad.pass(j, next[j] + sample.offset(j));
    }
    double[] values = sample.values();
    // Columns that jump together are one change of mode, even those that are not far by themselves.
    boolean jumps = doubts && confirmsJump(values);
    double far = jumps ? FAR / 2 : isBorneOut(sample) ? FARTHEST_BORNE_OUT : FAR;
    doubts = false;
    for (int j = advanceFrom(0, values, far);
        j < next.length;
        j = advanceFrom(j + 1, values, far)) {
      learnUnusual(j, values[j], jumps);
    }
    if (count % (count < YOUNG ? YOUNG_REFIT : REFIT) == 0) {
      refit();
    }
  }

  /** Takes in the values from a column on, and returns the first that is far or missing. */
  private int advanceFrom(int first, double[] values, double far) {
    for (int j = first; j < next.length; j++) {
      if (!isNear(j, values[j], far)) {
        return j;
      }
      advance(j, values[j]);
    }
    return next.length;
  }

  private boolean isNear(int j, double value, double far) {
    return Math.abs(value - next[j]) <= far * noise(j);
  }

  /** Whether the sample has a far value, but none that the other columns do not account for. */
  private boolean isBorneOut(Observation sample) {
    double[] values = sample.values();
    for (int j = 0; j < next.length; j++) {
      if (Math.abs(values[j] - next[j]) > FAR * noise(j)) {
        double[] own = workspace.vectors.atLeast(1, next.length)[0];
        errors(sample, own);
        NormalisedSample whitened = errors.read(own);
        return whitened != null && whitened.largestResidual() < ACCOUNTED_FOR;
      }
    }
    return false;
  }

  /** Whether a column is far for a second time, on the same side. */
  private boolean confirmsJump(double[] values) {
    for (int j = 0; j < next.length; j++) {
      if (doubted[j] != 0
          && Math.signum(doubted[j]) == Math.signum(values[j] - next[j])
          && !isNear(j, values[j], FAR)) {
        return true;
      }
    }
    return false;
  }

  private void learnUnusual(int j, double value, boolean jumps) {
    if (Double.isNaN(value)) {
      next[j] = ++missed[j] < LONG_GAP ? next[j] : Double.NaN;
    } else if (Double.isNaN(next[j])) {
      if (missed[j] >= LONG_GAP && fits[j].count() > 0) {
        jump(j, value);
      } else if (levels.knows(j)) {
        start(j, levels.center(j), levels.scale(j));
      }
    } else {
      noise[j] = noise[j] > 0 ? noise[j] * (1 + FAR_COUNTS * rate(j)) : levels.scale(j);
      if (jumps) {
        jump(j, value);
      } else {
        doubted[j] = value - next[j];
        doubts = true;
      }
    }
  }

  /** Puts a column's past where it usually is when the column is at this value. */
  private void jump(int j, double value) {
    double bounded = Math.max(-FARTHEST, Math.min(value, FARTHEST));
    slow[j] = bounded - fits[j].meanFirst();
    fast[j] = slow[j] + fits[j].meanSecond();
    forecast(j, bounded);
  }

  private void advance(int j, double value) {
    fast[j] += FAST_RATE * (value - fast[j]);
    slow[j] += SLOW_RATE * (value - slow[j]);
    forecast(j, value);
  }

  private void forecast(int j, double value) {
    doubted[j] = missed[j] = 0;
    last[j] = value;
    next[j] =
        slow[j]
            + lastWeight[j] * (value - slow[j])
            + fastWeight[j] * (fast[j] - slow[j])
            + drift[j];
  }

  private double rate(int j) {
    return fits[j].count() < 2 / LEAST_RATE ? 2 / (fits[j].count() + 10) : LEAST_RATE;
  }

  private void fit(Observation sample) {
    double loadRate = Math.max(2.0 / (double) (count + 10), LEAST_RATE);
    double[] doubt = sample.doubt();
    double[] values = sample.values();
    for (int j = 0; j < next.length; j++) {
      double error = Math.abs(values[j] - next[j]);
      if (Double.isNaN(error) || noise(j) == 0) {
        continue;
      }
      double rate = rate(j);
      // Far errors count here, or a column that spikes from rest would seem to be quiet at rest.
      if (doubt == null || doubt[j] <= byLoad.unit(j) || !byLoad.grows(j)) {
        byLoad.learn(j, next[j] + sample.offset(j), Math.min(error, FAR * noise(j)), loadRate);
      }
      if (isNear(j, values[j], FAR)) {
        fits[j].add(last[j] - slow[j], fast[j] - slow[j], values[j] - slow[j], noise(j));
        noise[j] += rate * (error - noise[j]);
      }
    }
  }

  private void refit() {
    double kept = count < YOUNG ? 0.95 : workspace.levels.kept(REFIT);
    double[] weights = new double[3];
    for (int j = 0; j < next.length; j++) {
      fits[j].solve(weights);
      fits[j].forget(kept);
      if (fits[j].count() >= LOAD_SAMPLES && byLoad.refit(j, leastScale[j])) {
        errors.restart(j, 0, NORMAL_RATIO * byLoad.unit(j), ROUGH);
      }
      lastWeight[j] = weights[0];
      fastWeight[j] = weights[1];
      drift[j] = weights[2];
      settle(j);
    }
  }

  /** On a column that stands at zero, all would fade into the subnormal numbers, which are slow. */
  private void settle(int j) {
    double trace = NEGLIGIBLE * noise(j);
    fast[j] = Math.abs(fast[j] - last[j]) < trace ? last[j] : fast[j];
    slow[j] = Math.abs(slow[j] - last[j]) < trace ? last[j] : slow[j];
    drift[j] = Math.abs(drift[j]) < trace ? 0 : drift[j];
    noise[j] = Math.max(noise[j], trace);
  }

  void transfer(StateCodec codec) {
    count = codec.pass(count);
    doubts = codec.pass(doubts);
    codec
        .columns()
        .pass(next, last, fast, slow, lastWeight, fastWeight, drift, noise, doubted, missed);
    byLoad.transfer(codec);
    codec
        .columns()
        .forEach(
            fits.length, j -> fits[j].transfer(codec), () -> new LeastSquares().transfer(codec));
  }
}
