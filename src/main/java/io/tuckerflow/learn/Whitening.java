package io.tuckerflow.learn;

import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.records.Transform;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Centres, scales and decorrelates samples by running estimates.
 *
 * <p>A sample whose whitened norm is over the cap has the weight (cap / norm)², as in Huber's
 * estimate of scatter. So a fault teaches a bounded amount, however large it is.
 */
final class Whitening implements Normaliser {

  /**
   * Above this width, columns are only centred and scaled, and memory is linear in their number.
   */
  static final int MOST_CORRELATED = 256;

  /** The samples learned before the first can be read. */
  private static final int WARM_UP = 100;

  /** The samples that a column's first estimates count as, and those after a lasting shift. */
  private static final double START_WEIGHT = 8;

  private static final double RESTART_WEIGHT = 200;

  /** The cap, over the norm √n of an ordinary sample. */
  private static final double CAP = 1.5;

  private static final double LEAST_CAP = 3;

  /** W takes n³ flops, so it is refreshed after this many samples, or a 16th of all so far. */
  private static final int REFRESH = 250;

  private final Workspace workspace;
  private final int width;
  private final Marginals marginals;
  private final ShiftWatch shifts;
  private final RangeWatch ranges;
  private final Starts starts = new Starts(1);

  /** Made with the first batch, so that a brief key stays small. */
  private @Nullable Correlation correlation;

  private long samples;
  private long refreshedAt;

  Whitening(Workspace workspace, int width) {
    this.workspace = workspace;
    this.width = width;
    marginals = new Marginals(width);
    ranges = new RangeWatch(width);
    shifts = new ShiftWatch(width);
  }

  Marginals marginals() {
    return marginals;
  }

  @Override
  public boolean read(double[] sample, double[][] basis, Reading reading) {
    if (samples < WARM_UP) {
      return false;
    }
    reading.degrees = whiten(sample, reading.standardised, reading.gaps, reading.normalised);
    reading.distance = norm(reading.normalised);
    if (correlation == null) {
      System.arraycopy(reading.normalised, 0, reading.residuals, 0, width);
    } else {
      correlation.residuals(reading.normalised, reading.residuals);
      for (int j = 0; j < width && reading.degrees < width; j++) {
        reading.residuals[j] = Double.isNaN(sample[j]) ? 0 : reading.residuals[j];
      }
      reading.degrees *= correlation.meanSquare();
    }
    return reading.degrees > 0;
  }

  @Override
  public double expected(int column, Reading reading) {
    return marginals.center(column) + marginals.scale(column) * reading.standardised[column];
  }

  private int whiten(double[] sample, double[] standardised, Gaps gaps, double[] out) {
    int degrees = marginals.standardise(sample, standardised, gaps);
    if (correlation == null) {
      System.arraycopy(standardised, 0, out, 0, width);
    } else {
      correlation.whiten(standardised, gaps, out);
    }
    return degrees;
  }

  private double norm(double[] whitened) {
    return Math.sqrt(workspace.kernel.dot(whitened, whitened, width));
  }

  @Override
  public double[][] absorb(Rows batch, double[][] basis) {
    if (samples == 0) {
      correlation = newCorrelation();
      for (int j = 0; j < width; j++) {
        starts.request(j);
      }
    }
    shifts.watch(batch, marginals, this::restart);
    ranges.watch(batch, samples, marginals, this::restart);
    starts.gather(
        batch, (column, level, spread) -> marginals.start(column, level, spread, START_WEIGHT));
    marginals.wake(batch);
    double[][] whitened = learn(batch);
    samples += batch.size();
    if (correlation != null && samples - refreshedAt >= Math.min(REFRESH, samples / 16)) {
      correlation.refresh(Math.min((double) samples, 2.0 * workspace.halfLife));
      refreshedAt = samples;
    }
    return whitened;
  }

  private void restart(int column, double level, double spread) {
    marginals.start(column, level, spread, RESTART_WEIGHT);
    if (correlation != null) {
      correlation.detach(column);
      refreshedAt = 0;
    }
  }

  /** Updates the estimates; returns the batch as they whitened it before, with norms capped. */
  private double[][] learn(Rows batch) {
    int count = batch.size();
    double cap = Math.max(LEAST_CAP, CAP * Math.sqrt(width));
    double[][] standardised = workspace.standardised.atLeast(count, width);
    double[][] whitened = workspace.batch.zeros(count, width);
    double[][] products = workspace.products.zeros(correlation == null ? 0 : width, width);
    Gaps gaps = workspace.reading(width).gaps;
    boolean[] gappy = new boolean[count];
    for (int i = 0; i < count; i++) {
      marginals.standardise(batch.array()[i], standardised[i], gaps);
      gappy[i] = gaps.count() > 0;
    }
    if (correlation != null) {
      correlation.whitenAll(standardised, count, whitened);
    }
    BatchSums sums = new BatchSums(width);
    for (int i = 0; i < count; i++) {
      if (gappy[i] || correlation == null) {
        whiten(batch.array()[i], standardised[i], gaps, whitened[i]);
      }
      double norm = norm(whitened[i]);
      double shrink = norm > cap ? cap / norm : 1;
      sums.add(standardised[i], shrink * shrink);
      if (gappy[i]) {
        addUncertainty(gaps, shrink * shrink, sums, products);
      }
      if (shrink < 1) {
        Vectors.scale(shrink, standardised[i], standardised[i], width);
        Vectors.scale(shrink, whitened[i], whitened[i], width);
      }
    }
    marginals.absorb(sums, workspace.kept(count));
    if (correlation != null) {
      double[][] columns = workspace.transposed.atLeast(width, count);
      Vectors.transpose(standardised, count, width, columns);
      workspace.kernel.accumulate(columns, width, standardised, count, width, products);
      correlation.absorb(products, sums);
    }
    return whitened;
  }

  /**
   * A filled cell is surer than a real one. Like the EM algorithm, this adds back the difference.
   */
  private void addUncertainty(Gaps gaps, double weight, BatchSums sums, double[][] products) {
    double[][] covariance = correlation == null ? null : correlation.uncertainty(gaps.count());
    for (int i = 0; i < gaps.count(); i++) {
      sums.addUncertainty(gaps.get(i), covariance == null ? 1 : covariance[i][i], weight);
      for (int k = 0; k < i && covariance != null; k++) {
        products[gaps.get(i)][gaps.get(k)] += weight * covariance[i][k];
      }
    }
  }

  private @Nullable Correlation newCorrelation() {
    return width <= MOST_CORRELATED ? new Correlation(workspace, width) : null;
  }

  @Override
  public Transform transform() {
    double[] center = new double[width];
    double[] scale = new double[width];
    Arrays.setAll(center, marginals::center);
    Arrays.setAll(scale, marginals::scale);
    return new Transform(center, scale, correlation == null ? null : correlation.triangle(), null);
  }

  @Override
  public void archive(Archive archive) {
    samples = archive.pass(samples);
    if (samples == 0) {
      return;
    }
    refreshedAt = archive.pass(refreshedAt);
    marginals.archive(archive);
    shifts.archive(archive);
    ranges.archive(archive);
    starts.archive(archive);
    if (archive.isReading()) {
      correlation = newCorrelation();
    }
    if (correlation != null) {
      correlation.archive(archive);
    }
  }
}
