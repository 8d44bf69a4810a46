package io.tuckerflow.normalise;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.RoughMatrix;
import io.tuckerflow.state.RowBuffer;
import io.tuckerflow.state.StateCodec;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The running mean and deviation of each column by itself.
 *
 * <p>A column is <em>unknown</em> until its first values have given a robust start, and is left
 * out. It is then <em>constant</em> while it has shown no spread, else <em>live</em>. All sums are
 * of deviations over the current scale, so neither a huge offset nor a huge unit costs precision.
 */
final class Marginals {

  /** The deviations that any move of a constant column counts as, at least. */
  private static final double MOVE = 100;

  /** A constant that moves by more than this share of itself counts in proportion. */
  private static final double SMALL_MOVE = 0.01;

  /** A constant that moves by less than this share of itself has only been rounded differently. */
  private static final double ROUNDING = 1e-14;

  /** Keeps the squares of standardised values far from overflow. */
  private static final double MOST_DEVIATIONS = 1e50;

  /** Keeps a scale, its inverse and its multiples finite. */
  private static final double MOST_SCALE = 1e290;

  /** In a batch, a column's burst variance may take in this much for each sample. */
  private static final double BURST_LIMIT = 20;

  /** The variance is held within this factor of the burst variance. */
  private static final double BURST_SLACK = 2;

  private final Kernel kernel;
  private final int width;
  private final boolean followsBursts;
  private final double mostDeviations;

  /** The least scale of each column, or zero, as the owner keeps it. */
  private final double[] leastScale;

  /** NaN for an unknown column. */
  private final double[] center;

  /** Zero unless the column is live. */
  private final double[] scale;

  /** The samples that the estimates rest on, after forgetting. */
  private final double[] weight;

  /**
   * A second variance, over the first, that takes in far larger values. The first discounts
   * outliers, so for a column that is quiet but for one burst in a hundred samples it would shrink
   * without end, and those routine bursts would drown every other column.
   */
  private final double[] burstVariance;

  /** The size of a constant column's one move so far, or zero. */
  private final double[] firstMove;

  /** What a season has lately taken off each column, by which a constant's true size is known. */
  private final double[] offset;

  /** Derived: 1 / scale for a live column, else zero. */
  private final double[] inverse;

  /** Derived: the columns that are not live, or null if they have to be found. */
  private int @Nullable [] idle;

  Marginals(Kernel kernel, double[] leastScale, WhiteningRules rules) {
    this.kernel = kernel;
    this.leastScale = leastScale;
    followsBursts = rules.followsBursts();
    mostDeviations = rules.rough() ? RoughMatrix.MOST_WEIGHT : MOST_DEVIATIONS;
    width = leastScale.length;
    center = new double[width];
    scale = new double[width];
    weight = new double[width];
    burstVariance = new double[width];
    firstMove = new double[width];
    offset = new double[width];
    inverse = new double[width];
    Arrays.fill(center, Double.NaN);
  }

  boolean isKnown(int column) {
    return !Double.isNaN(center[column]);
  }

  boolean isLive(int column) {
    return scale[column] > 0;
  }

  /** Zero for an unknown column. */
  double center(int column) {
    return isKnown(column) ? center[column] : 0;
  }

  double scale(int column) {
    return scale[column];
  }

  /**
   * Writes a sample in deviations, with zero for cells that are missing or unknown.
   *
   * @param gaps gets the missing cells of live columns
   * @return the number of cells that are neither missing nor unknown
   */
  int standardise(double[] sample, double[] out, Gaps gaps) {
    if (kernel.standardise(sample, center, inverse, width, mostDeviations, out)) {
      gaps.clear();
      for (int j : idle()) {
        out[j] = deviations(j, sample[j]);
      }
      return width;
    }
    int degrees = width;
    for (int j = 0; j < width; j++) {
      if (Double.isNaN(sample[j] - center[j])) {
        out[j] = 0;
        degrees--;
      } else if (!isLive(j) || Math.abs(out[j]) > mostDeviations) {
        out[j] = deviations(j, sample[j]);
      }
    }
    findGaps(sample, gaps);
    return degrees;
  }

  /** Lists a sample's missing cells of live columns. */
  void findGaps(double[] sample, Gaps gaps) {
    gaps.clear();
    for (int j = 0; j < width; j++) {
      if (Double.isNaN(sample[j]) && isLive(j)) {
        gaps.add(j);
      }
    }
  }

  private int[] idle() {
    if (idle == null) {
      idle = IntStream.range(0, width).filter(j -> !isLive(j)).toArray();
    }
    return idle;
  }

  /** What a cell counts as where its column is constant, or its distance too great. */
  private double deviations(int column, double value) {
    double deviation = value - center[column];
    if (deviation == 0) {
      return 0;
    }
    double size = isLive(column) ? mostDeviations : sizeOfMove(column, Math.abs(deviation));
    return Math.copySign(Math.min(size, mostDeviations), deviation);
  }

  private double sizeOfMove(int column, double move) {
    if (leastScale[column] > 0) {
      return move / leastScale[column];
    }
    double level = Math.abs(center[column] + offset[column]);
    if (move <= ROUNDING * level) {
      return 0;
    }
    return level == 0 ? MOVE : MOVE * Math.max(1, move / level / SMALL_MOVE);
  }

  void noteOffset(int column, double level) {
    offset[column] = level;
  }

  /** Starts a column afresh, as a constant if the scale is zero. */
  void start(int column, double level, double spread, double samples) {
    center[column] = level;
    setScale(column, floored(column, spread));
    weight[column] = samples;
    burstVariance[column] = 1;
    firstMove[column] = 0;
  }

  /**
   * Brings to life the constant columns that move for a second time. The smaller move sets the
   * scale, so one outlier cannot blind a column.
   */
  void wake(RowBuffer batch) {
    for (int j : idle()) {
      for (int i = 0; i < batch.size() && !isLive(j); i++) {
        double move = Math.abs(batch.array()[i][j] - center[j]);
        if (move > ROUNDING * Math.abs(center[j] + offset[j])) {
          setScale(j, floored(j, Math.min(move, firstMove[j]) / MOVE));
          firstMove[j] = move;
        }
      }
    }
  }

  /**
   * Learns from a batch's sums, and writes into them how the correlations must follow. Each row
   * stands for {@code pace} samples.
   */
  void absorb(BatchSums sums, double kept, int pace) {
    for (int j = 0; j < width; j++) {
      double past = kept * weight[j] / pace;
      double total = past + sums.weight;
      weight[j] = total * pace;
      if (!isLive(j)) {
        sums.pastFactor[j] = 0;
        sums.newFactor[j] = 0;
        continue;
      }
      double limit = burstVariance[j] * Math.min(BURST_LIMIT * sums.count, sums.count + total / 4);
      double burst =
          (past * burstVariance[j] + Math.min(sums.rawSquares[j], limit)) / (past + sums.count);
      double least = Math.min(leastScale[j] * inverse[j], MOST_DEVIATIONS);
      double variance = Math.max((past + sums.squares[j]) / total, Math.max(least * least, 1e-6));
      variance = followsBursts ? Math.max(variance, burst / BURST_SLACK) : variance;
      double moved = center[j] + scale[j] * (sums.values[j] / total);
      center[j] = Double.isFinite(moved) ? moved : center[j];
      setScale(j, scale[j] * Math.sqrt(variance));
      burstVariance[j] = Math.max(1, burst / variance);
      sums.newFactor[j] = 1 / Math.sqrt(total * variance);
      sums.pastFactor[j] = Math.sqrt(past) * sums.newFactor[j];
    }
  }

  private double floored(int column, double spread) {
    return spread == 0 ? 0 : Math.max(spread, leastScale[column]);
  }

  private void setScale(int column, double spread) {
    if (isLive(column) == (spread == 0)) {
      idle = null;
    }
    scale[column] = spread == 0 ? 0 : Math.max(1 / MOST_SCALE, Math.min(spread, MOST_SCALE));
    inverse[column] = spread == 0 ? 0 : 1 / scale[column];
  }

  /** Apart from the rest, since a season has offsets before the first batch. */
  void transferOffsets(StateCodec codec) {
    codec.columns().pass(offset);
  }

  void transfer(StateCodec codec) {
    codec.columns().pass(center, scale, weight, burstVariance, firstMove);
    if (codec.isReading()) {
      idle = null;
      for (int j = 0; j < width; j++) {
        setScale(j, scale[j]);
      }
    }
  }
}
