package io.tuckerflow.normalise;

import io.tuckerflow.records.Transform;
import io.tuckerflow.state.ColumnCodec;
import io.tuckerflow.state.RowBuffer;
import io.tuckerflow.state.StateCodec;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Centres, scales and decorrelates samples by running estimates.
 *
 * <p>A sample whose whitened norm is over the cap has the weight (cap / norm)², as in Huber's
 * estimate of scatter. So a fault teaches a bounded amount, however large it is.
 */
final class Whitening implements Normaliser {

  /** Above this width there is no matrix of correlations, and memory is linear in it. */
  static final int MOST_CORRELATED = 256;

  /** The samples learned before the first can be read. */
  private static final int WARM_UP = 100;

  /** The samples that a column's first estimates count as, and those after a lasting shift. */
  private static final double START_WEIGHT = 8;

  private static final double RESTART_WEIGHT = 200;

  /** A younger model has not seen enough to call a long run of distant samples a fault. */
  private static final int MATURE = 1000;

  /** A longer run is the new normal. A model that went on discounting it might never leave it. */
  private static final int LONGEST_FAULT = 1000;

  private final NormaliserWorkspace workspace;
  private final int width;
  private final Marginals marginals;
  private final ShiftWatch shifts;
  private final RangeWatch ranges;
  private final InitialEstimates starts = new InitialEstimates(1);

  private final WhiteningRules rules;
  private final IntFunction<Decorrelator> wide;

  /** Replaced with the first batch, so that a brief key stays small. */
  private Decorrelator decorrelator;

  private long learned;
  private long refreshedAt;

  /** The latest samples that were all over the cap. Its owner stores it. */
  long run;

  /** The whitening of the samples that the basis learns from. */
  Whitening(NormaliserWorkspace workspace, int width) {
    this(workspace, WhiteningRules.OF_FEATURES, new double[width], Uncorrelated::new);
  }

  /**
   * A whitening that has seen nothing.
   *
   * @param leastScale of each column, or zero; it is read as it changes
   * @param wide makes what takes the place of the correlations above {@link #MOST_CORRELATED}
   */
  Whitening(
      NormaliserWorkspace workspace,
      WhiteningRules rules,
      double[] leastScale,
      IntFunction<Decorrelator> wide) {
    this.workspace = workspace;
    this.rules = rules;
    this.wide = wide;
    width = leastScale.length;
    marginals = new Marginals(workspace.kernel, leastScale, rules);
    ranges = new RangeWatch(workspace.kernel, width);
    shifts = new ShiftWatch(width);
    decorrelator = new Uncorrelated(width);
  }

  Marginals marginals() {
    return marginals;
  }

  @Override
  public boolean readsTogether() {
    return decorrelator instanceof Correlation;
  }

  @Override
  public void normalise(double[][] samples, int count, NormalisedBatch out) {
    if (learned < WARM_UP) {
      Arrays.stream(out.each, 0, count).forEach(each -> each.degrees = 0);
      return;
    }
    for (int i = 0; i < count; i++) {
      out.each[i].degrees =
          marginals.standardise(samples[i], out.standardised[i], out.each[i].gaps);
    }
    decorrelator.whiten(out.standardised, count, out.normalised);
    for (int i = 0; i < count; i++) {
      NormalisedSample each = out.each[i];
      decorrelator.fill(each.standardised, each.gaps, each.normalised);
      each.distance = Math.sqrt(squaredNorm(each.normalised));
      each.degrees *= decorrelator.meanSquare();
    }
  }

  @Override
  public void read(double[][] samples, int count, NormalisedBatch out) {
    normalise(samples, count, out);
    if (learned >= WARM_UP) {
      decorrelator.residuals(out.normalised, count, out.residuals);
      for (int i = 0; i < count; i++) {
        out.each[i].gaps.erase(out.residuals[i]);
      }
    }
  }

  void residuals(double[] whitened, double[][] out) {
    decorrelator.residuals(new double[][] {whitened}, 1, out);
  }

  @Override
  public double expected(int column, NormalisedSample normalised) {
    return marginals.center(column) + marginals.scale(column) * normalised.standardised[column];
  }

  private double squaredNorm(double[] whitened) {
    return workspace.kernel.dot(whitened, whitened, width);
  }

  @Override
  public double[][] absorb(RowBuffer batch) {
    return absorb(batch, 1);
  }

  /** The same for a batch in which each row stands for so many samples. */
  double[][] absorb(RowBuffer batch, int pace) {
    if (learned == 0) {
      decorrelator = newDecorrelator(width, wide);
      for (int j = 0; j < width; j++) {
        starts.request(j);
      }
    }
    shifts.watch(batch, pace, marginals, this::restart);
    ranges.watch(batch, learned, marginals, this::restart);
    starts.gather(
        batch, 1, (column, level, spread) -> marginals.start(column, level, spread, START_WEIGHT));
    marginals.wake(batch);
    double[][] whitened = learn(batch, pace);
    learned += (long) pace * batch.size();
    long least = rules.rough() ? width : 0;
    if (learned - refreshedAt >= Math.min(rules.refresh(), Math.max(learned / 16, least))) {
      refresh();
    }
    return whitened;
  }

  private void refresh() {
    if (decorrelator instanceof Correlation correlation) {
      correlation.refresh(Math.min((double) learned, 2.0 * workspace.halfLife));
      refreshedAt = learned;
    }
  }

  private void restart(int column, double level, double spread) {
    restart(column, level, spread, RESTART_WEIGHT);
  }

  long learned() {
    return learned;
  }

  /** Starts a column afresh, as if from so many samples; as a constant if the spread is zero. */
  void restart(int column, double level, double spread, double samples) {
    marginals.start(column, level, spread, samples);
    decorrelator.detach(column);
    refreshedAt = 0;
  }

  /** Updates the estimates; returns the batch as they whitened it before, with norms capped. */
  private double[][] learn(RowBuffer batch, int pace) {
    int count = batch.size();
    double cap = Math.max(rules.leastCap(), rules.cap() * Math.sqrt(width));
    double[][] standardised = workspace.standardised.atLeast(count, width);
    double[][] whitened = workspace.batch.atLeast(count, width);
    Gaps gaps = workspace.gaps(width);
    boolean[] gappy = new boolean[count];
    for (int i = 0; i < count; i++) {
      marginals.standardise(batch.array()[i], standardised[i], gaps);
      gappy[i] = gaps.count() > 0;
    }
    decorrelator.whiten(standardised, count, whitened);
    BatchSums sums = new BatchSums(workspace, width, count);
    for (int i = 0; i < count; i++) {
      double[][] uncertainty = null;
      if (gappy[i]) {
        marginals.findGaps(batch.array()[i], gaps);
        decorrelator.fill(standardised[i], gaps, whitened[i]);
        uncertainty = decorrelator.uncertainty(gaps.count());
      }
      double squaredNorm = squaredNorm(whitened[i]);
      double shrink = squaredNorm > cap * cap ? cap / Math.sqrt(squaredNorm) : 1;
      shrink *= keptInRun(shrink < 1, pace);
      if (gappy[i]) {
        sums.addGaps(gaps, uncertainty, shrink);
      }
      sums.add(standardised[i], shrink);
      if (shrink < 1) {
        workspace.kernel.scale(shrink, whitened[i], whitened[i], width);
      }
    }
    sums.finish(standardised, decorrelator instanceof Correlation);
    marginals.absorb(sums, workspace.kept((long) pace * count), pace);
    if (decorrelator instanceof Correlation correlation) {
      correlation.absorb(sums);
    }
    decorrelator.learn(standardised, count, sums.weight);
    return whitened;
  }

  private Decorrelator newDecorrelator(int columns, IntFunction<Decorrelator> ifWide) {
    return columns <= MOST_CORRELATED
        ? new Correlation(workspace, columns, rules.rough())
        : ifWide.apply(columns);
  }

  /**
   * The root of the share of its weight that a sample keeps for its place in a run over the cap.
   */
  private double keptInRun(boolean overCap, int pace) {
    run = overCap && learned >= MATURE ? run + pace : 0;
    return run == 0 || run > LONGEST_FAULT ? 1 : 1 / Math.sqrt(1 + (double) run / rules.patience());
  }

  /** Takes over all that another whitening of this width has learned. */
  void copy(Whitening other) {
    StateCodec.read(StateCodec.write(other::transfer), codec -> transfer(codec, Uncorrelated::new));
    if (width > MOST_CORRELATED) {
      decorrelator = newDecorrelator(width, wide);
    }
  }

  @Override
  public Transform transform() {
    double[] center = new double[width];
    double[] scale = new double[width];
    Arrays.setAll(center, marginals::center);
    Arrays.setAll(scale, marginals::scale);
    return new Transform(
        center,
        scale,
        decorrelator instanceof Correlation correlation ? correlation.triangle() : null,
        null);
  }

  @Override
  public void transfer(StateCodec codec) {
    transfer(codec, wide);
  }

  private void transfer(StateCodec codec, IntFunction<Decorrelator> storedWide) {
    learned = codec.pass(learned);
    if (learned == 0) {
      return;
    }
    refreshedAt = codec.pass(refreshedAt);
    marginals.transfer(codec);
    shifts.transfer(codec);
    ranges.transfer(codec);
    starts.transfer(codec);
    if (codec.isReading()) {
      decorrelator = newDecorrelator(width, storedWide);
    }
    ColumnCodec columns = codec.columns();
    if (keepsCorrelations(columns)) {
      decorrelator.transfer(codec);
    } else {
      columns.passUnchanged(newDecorrelator(columns.stored(width), storedWide)::transfer);
    }
    if (columns.change()) {
      columns.joined(width).forEach(starts::request);
      refresh();
    }
  }

  /** A matrix of correlations and a few factors have nothing in common that could be carried. */
  boolean keepsCorrelations(ColumnCodec columns) {
    return (columns.stored(width) <= MOST_CORRELATED) == (width <= MOST_CORRELATED);
  }
}
