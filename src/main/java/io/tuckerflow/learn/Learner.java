package io.tuckerflow.learn;

import io.tuckerflow.linalg.ThinQr;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.Transform;
import io.tuckerflow.tensor.SampleMoment;
import io.tuckerflow.tensor.SymmetricTensor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Learns the symmetric Tucker basis of one stream: Algorithm 3 of the paper for T1 steps, then
 * Algorithm 2. Internal.
 *
 * <pre>{@code
 * Learner learner = new Learner(new Workspace(settings, Kernel.best()), n);
 * for (double[] sample : samples) {
 *   learner.learn(sample, 0);
 * }
 * double[][] columns = learner.basis();
 * }</pre>
 *
 * <p>NaN in a sample is a missing cell, which {@link Normalisation#NONE} cannot learn from. Every
 * other entry must be finite. A sample's clock is its count or its time in milliseconds, as the
 * {@link Season} has it, and is ignored without one.
 */
public final class Learner {

  /** What learning from one sample led to. */
  public enum Outcome {
    /** The batch is not full yet. */
    WAITING,
    /** A step was taken. */
    STEPPED,
    /** The step would have overflowed, and its batch was dropped. */
    SKIPPED,
    /** A step was due, but the basis is frozen. */
    FROZEN
  }

  private static final double TRACE_OF_START = 1e-6;

  private final Workspace workspace;
  private final int width;
  private final Intake intake;
  private final double[][] iterate;

  /** The average of the iterates or, without averaging, the very same array. */
  private final double[][] basis;

  private final Ascent ascent;
  private final Tail tail;
  private final @Nullable RunningCore runningCore;
  private final Rows pending;
  private final Rows heldOut;
  private long steps;

  /**
   * A learner that has seen nothing.
   *
   * @throws io.tuckerflow.records.UnusableInputException if the settings do not fit this width
   */
  public Learner(Workspace workspace, int width) {
    iterate = workspace.startingBasis(width);
    int rank = iterate.length;
    this.workspace = workspace;
    this.width = width;
    intake = new Intake(workspace, width);
    basis = workspace.averages ? Vectors.copyOf(iterate) : iterate;
    ascent = new Ascent(workspace, rank);
    runningCore = isWhitened() ? new RunningCore(workspace, rank) : null;
    tail = new Tail(workspace, width, rank, this::alignment);
    pending = new Rows(width);
    heldOut = new Rows(width);
  }

  /**
   * Whether readings are in deviations, so that an ordinary cell adds 1 to the squared distance.
   */
  public boolean isWhitened() {
    return workspace.normalisation == Normalisation.WHITEN;
  }

  /** 1 or 2. */
  public int phase() {
    return steps < workspace.phase1Steps ? 1 : 2;
  }

  /** The steps so far, in both phases, counting those that fell due while frozen. */
  public long steps() {
    return steps;
  }

  /** A copy of Q, as r columns. */
  public double[][] basis() {
    return Vectors.copyOf(basis);
  }

  /**
   * Looks at a sample without learning from it. Null in warm-up, and if the sample has no usable
   * cell or overflows. The reading holds until the next call on any learner of this workspace.
   */
  public @Nullable Reading read(double[] sample, long clock) {
    Readings one = workspace.one(width);
    intake.read(sample, clock, basis, one);
    return completed(one.each[0]);
  }

  /**
   * How many more samples can be learned before readings change, if it pays to read that many
   * together; else 0.
   */
  public int steadyFor() {
    return intake.readsTogether() ? Math.max(1, batchSize() - pending.size()) : 0;
  }

  /**
   * Sets out[i] to what {@link #read} gives for each sample, to the last bit, where {@link
   * #steadyFor} is above 0. These readings hold until the next call of this method on any learner
   * of this workspace.
   */
  public void readAll(double[][] samples, int count, @Nullable Reading[] out) {
    Readings readings = workspace.several(count, width);
    intake.readAll(samples, count, basis, readings);
    for (int i = 0; i < count; i++) {
      out[i] = completed(readings.each[i]);
    }
  }

  private @Nullable Reading completed(Reading reading) {
    if (reading.degrees <= 0) {
      return null;
    }
    reading.largestResidual = workspace.kernel.largest(reading.residuals, width);
    if (reading.features.length != basis.length) {
      reading.features = new double[basis.length];
    }
    workspace.kernel.dots(reading.normalised, basis, basis.length, width, reading.features);
    reading.alignment = alignment(reading.features);
    return reading;
  }

  private double alignment(double[] features) {
    return runningCore == null ? 0 : runningCore.alignment(features);
  }

  /** What a missing cell of the sample last read is expected to hold, in the column's unit. */
  public double expected(int column, long clock) {
    return intake.expected(column, clock, workspace.one(width).each[0]);
  }

  /** Adds a sample to the batch, and steps if that fills it. */
  public Outcome learn(double[] sample, long clock) {
    intake.append(sample, clock, pending);
    intake.learnCycle(sample, clock, /* heldOut= */ false);
    int count = pending.size();
    if (count < batchSize()) {
      return Outcome.WAITING;
    }
    double[][] batch = intake.absorb(pending, basis);
    Outcome outcome = step(batch, count);
    pending.clear();
    return outcome;
  }

  private int batchSize() {
    return phase() == 1 ? workspace.phase1BatchSize : workspace.batchSize;
  }

  private Outcome step(double[][] batch, int count) {
    double kept = workspace.kept(count);
    SampleMoment moment = workspace.moment.over(batch, count, width);
    remember(moment, batch, count, kept);
    if (steps - workspace.phase1Steps >= workspace.phase2Steps) {
      steps++;
      return Outcome.FROZEN;
    }
    if (steps == 0 && workspace.startsFromData) {
      startFromRange(batch, count);
    }
    ascent.forget(kept);
    if (!(phase() == 1 ? ascent.shoevdStep(iterate, moment) : ascent.spgdStep(iterate, moment))) {
      return Outcome.SKIPPED;
    }
    if (phase() == 2 && workspace.lookoutEvery > 0 && steps % workspace.lookoutEvery == 0) {
      ascent.shoevdStep(iterate, moment);
    }
    steps++;
    tail.rehearse(steps, iterate, basis);
    if (workspace.averages) {
      Average.add(workspace, basis, iterate, Average.weight(steps, kept));
    }
    return Outcome.STEPPED;
  }

  /** Gives the batch to the tail and the running core, where there are such. */
  private void remember(SampleMoment moment, double[][] batch, int count, double kept) {
    if (runningCore == null && workspace.tailSize == 0) {
      return;
    }
    SymmetricTensor core = moment.core(basis);
    double[] features = new double[basis.length];
    for (int i = 0; i < count; i++) {
      tail.offer(batch[i], moment.coordinates(i, features), steps);
    }
    if (runningCore != null) {
      runningCore.add(core, count, Average.weight(steps + 1, kept));
    }
  }

  /**
   * Q ← qr(XXᵀQ), with no sample counting for more than a median one. From a random start, the
   * gradient toward a weak direction is so small that the steps may never find it; the range of the
   * first batch holds every direction at once.
   */
  private void startFromRange(double[][] batch, int count) {
    double[][] weights = new double[iterate.length][count];
    workspace.kernel.dots(iterate, iterate.length, batch, count, width, weights);
    for (int i = 0; i < count; i++) {
      double squaredNorm = Math.max(1, workspace.kernel.dot(batch[i], batch[i], width));
      for (double[] column : weights) {
        column[i] /= squaredNorm;
      }
    }
    // A trace of the random start stays, to fill what a batch of low rank leaves open.
    for (double[] column : iterate) {
      Vectors.scale(TRACE_OF_START, column, column, width);
    }
    workspace.kernel.accumulate(weights, iterate.length, batch, count, width, iterate);
    ThinQr.orthonormalise(workspace.kernel, iterate);
  }

  /** Keeps a sample for cores, in place of the oldest. */
  public void holdOut(double[] sample, long clock) {
    heldOut.removeFirst(Math.max(0, heldOut.size() + 1 - workspace.coreSamples));
    intake.append(sample, clock, heldOut);
    intake.learnCycle(sample, clock, /* heldOut= */ true);
  }

  /** The map from a raw sample to the space of the basis. */
  public Transform transform() {
    return intake.transform();
  }

  /** The decomposition as it stands, with the core of the held-out samples. */
  public Core core(String key, long seq, List<String> columns) {
    double[][] rows = workspace.batch.atLeast(heldOut.size(), width);
    int count = intake.normalise(heldOut, basis, rows);
    return CoreFit.of(workspace.moment, rows, count, basis).toCore(key, seq, columns, transform());
  }

  /** Lists the state. */
  public void archive(Archive archive) {
    steps = archive.pass(steps);
    archive.pass(iterate);
    if (workspace.averages) {
      archive.pass(basis);
    }
    ascent.archive(archive);
    pending.archive(archive);
    heldOut.archive(archive);
    tail.archive(archive);
    intake.archive(archive);
    if (runningCore != null) {
      runningCore.archive(archive);
    }
  }
}
