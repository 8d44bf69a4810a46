package io.tuckerflow.learn;

import io.tuckerflow.linalg.ThinQr;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.Transform;
import io.tuckerflow.tensor.SampleMoment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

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
 */
public final class Learner {

  /** What learning from one sample led to. */
  public enum Outcome {
    /** No step: the batch is not full yet, or the basis is frozen. */
    WAITING,
    /** A step was taken. */
    STEPPED,
    /** The step would have overflowed, and its batch was dropped. */
    SKIPPED
  }

  private final Workspace workspace;
  private final int width;
  private final double[][] iterate;
  private final AdaGrad phase1;
  private final AdaGrad phase2;
  private final Rows pending;
  private final Rows heldOut;
  private long steps;

  /**
   * A learner that has seen nothing.
   *
   * @throws io.tuckerflow.records.UnusableInputException if the settings do not fit this width
   */
  public Learner(Workspace workspace, int width) {
    int rank = workspace.settings.rankFor(width);
    this.workspace = workspace;
    this.width = width;
    iterate =
        workspace
            .settings
            .initialBasis()
            .map(Vectors::transposed)
            .orElseGet(
                () -> {
                  Random random = new Random(workspace.settings.get(Setting.SEED));
                  double[][] columns = new double[rank][width];
                  for (double[] column : columns) {
                    Arrays.setAll(column, j -> random.nextGaussian());
                  }
                  return columns;
                });
    ThinQr.orthonormalise(workspace.kernel, iterate);
    phase1 = new AdaGrad(rank);
    phase2 = new AdaGrad(rank);
    pending = new Rows(width);
    heldOut = new Rows(width);
  }

  /** 1 or 2. */
  public int phase() {
    return steps < workspace.phase1Steps ? 1 : 2;
  }

  /** The steps taken, in both phases. */
  public long steps() {
    return steps;
  }

  /** A copy of Q, as r columns. */
  public double[][] basis() {
    return Vectors.copyOf(iterate);
  }

  /** The features of a sample. */
  public double[] features(double[] sample) {
    double[] features = new double[iterate.length];
    Arrays.setAll(features, j -> workspace.kernel.dot(iterate[j], sample, width));
    return features;
  }

  /** Adds a sample to the batch, and steps if that fills it. The clock matters only to a season. */
  public Outcome learn(double[] sample, long clock) {
    if (steps - workspace.phase1Steps >= workspace.phase2Steps) {
      return Outcome.WAITING;
    }
    System.arraycopy(sample, 0, pending.append(), 0, width);
    if (pending.size() < (phase() == 1 ? workspace.phase1BatchSize : workspace.batchSize)) {
      return Outcome.WAITING;
    }
    boolean stepped = step(workspace.moment.over(pending.array(), pending.size(), width));
    pending.clear();
    steps += stepped ? 1 : 0;
    return stepped ? Outcome.STEPPED : Outcome.SKIPPED;
  }

  private boolean step(SampleMoment moment) {
    double[][] gradient = workspace.gradient.atLeast(iterate.length, width);
    boolean moved;
    if (phase() == 1) {
      moment.hoevdGradient(iterate, gradient);
      moved = phase1.ascend(workspace.kernel, iterate, gradient, workspace.phase1StepSize, 1);
    } else {
      moment.tuckerGradient(iterate, gradient);
      moved = phase2.ascend(workspace.kernel, iterate, gradient, workspace.stepSize, 1);
    }
    if (moved) {
      ThinQr.orthonormalise(workspace.kernel, iterate);
    }
    return moved;
  }

  /** Keeps a sample for cores, in place of the oldest. */
  public void holdOut(double[] sample, long clock) {
    heldOut.removeFirst(Math.max(0, heldOut.size() + 1 - workspace.coreSamples));
    System.arraycopy(sample, 0, heldOut.append(), 0, width);
  }

  /** The decomposition as it stands, with the core of the held-out samples. */
  public Core core(String key, long seq, List<String> columns) {
    return CoreFit.of(workspace.moment, heldOut.array(), heldOut.size(), iterate)
        .toCore(key, seq, columns, Transform.identity(width));
  }

  /** Lists the state. */
  public void archive(Archive archive) {
    steps = archive.pass(steps);
    archive.pass(iterate);
    phase1.archive(archive);
    phase2.archive(archive);
    pending.archive(archive);
    heldOut.archive(archive);
  }
}
