package io.tuckerflow.detect.view;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.normalise.NormalisedSample;
import io.tuckerflow.normalise.Whitener;
import io.tuckerflow.normalise.WhiteningRules;
import io.tuckerflow.state.StateCodec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sees what stays wrong: log(‖z‖² / n), for the sample z whitened by the key's long history. */
public final class LevelView implements View {
  /** A fault teaches hardly more than an ordinary sample, and less the longer it lasts. */
  private static final WhiteningRules RULES =
      new WhiteningRules(1.1, 2.5, /* followsBursts= */ false, 50, 500, /* rough= */ true);

  /** Of one far cell among so many that the mean hardly moves. */
  private static final double FAINT_WEIGHT = 2;

  /** That term sets in at this width, and counts in full at twice this. */
  private static final int WIDE = 64;

  final Whitener whitener;

  /** The sample last assessed, in scratch space. */
  @Nullable NormalisedSample assessed;

  private final Kernel kernel;
  private final int width;
  private final double usualLargest;
  private final double faintWeight;

  /** A view that has seen nothing. */
  public LevelView(ViewWorkspace workspace, Resolution resolution) {
    kernel = workspace.kernel;
    width = resolution.ofLevels.length;
    usualLargest = Scales.usualLargest(width);
    faintWeight = FAINT_WEIGHT * Math.max(0, Math.min((double) width / WIDE - 1, 1));
    whitener = new Whitener(workspace.levels, RULES, resolution.ofLevels, workspace::lowRank);
  }

  /** The running estimates of the values. */
  public Whitener whitener() {
    return whitener;
  }

  @Override
  public @Nullable Opinion assess(Observation sample) {
    NormalisedSample whitened = whitener.whiten(sample.values());
    assessed = whitened;
    if (whitened == null) {
      return null;
    }
    // With 1 added, a sample that lands on the mean does not count as very calm.
    double square = whitened.distance() * whitened.distance();
    double level = Scales.damped(Math.log((square + 1) / (whitened.degrees() + 1)));
    return new Opinion(level, faintWeight == 0 ? 0 : faintWeight * faint(whitened), level);
  }

  private double faint(NormalisedSample whitened) {
    double cell = kernel.largest(whitened.vector(), width);
    double meanSquare = whitened.distance() * whitened.distance() / whitened.degrees();
    return Scales.certaintyIfCalm(cell * cell - usualLargest, meanSquare);
  }

  @Override
  public List<Suspect> blame(Observation sample) {
    return Blame.byWhitening(sample.values(), whitener);
  }

  @Override
  public void learn(Observation sample) {
    whitener.learn(sample.values());
  }

  @Override
  public void restart(int column, double level, double spread) {
    whitener.restart(column, level, spread, RESTART_SAMPLES);
  }

  @Override
  public void transfer(StateCodec codec) {
    whitener.transfer(codec);
  }
}
