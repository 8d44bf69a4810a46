package io.tuckerflow.detect.view;

import io.tuckerflow.normalise.NormalisedSample;
import io.tuckerflow.normalise.Whitener;
import io.tuckerflow.normalise.WhiteningRules;
import io.tuckerflow.state.StateCodec;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sees what is sudden: the errors of each column's {@link Forecast}, whitened together into z. The
 * score is the mean of 4 log(1 + z²/4), so many columns that are a little off count for more than
 * one that is far off.
 */
public final class SurpriseView implements View {
  /** Errors have heavier tails than levels, and their cap is looser. */
  private static final WhiteningRules RULES =
      new WhiteningRules(3, 3, /* followsBursts= */ false, 20, 500, /* rough= */ true);

  /** That mean, for normal noise. */
  private static final double ORDINARY = 0.78;

  /** Of one far cell, which in a wide key would be lost in the mean. */
  private static final double CELL_WEIGHT = 0.5;

  private static final double NEAR_LEAST = 2;

  private final ViewWorkspace workspace;
  private final double[] leastScale;
  private final int width;
  private final Forecast forecast;
  private final Whitener whitener;

  private final double usualLargest;

  /** A view that has seen nothing. Each column starts from what the level knows of it. */
  public SurpriseView(ViewWorkspace workspace, Resolution resolution, LevelView level) {
    this.workspace = workspace;
    leastScale = resolution.ofErrors;
    width = leastScale.length;
    whitener = new Whitener(workspace.errors, RULES, resolution.ofErrors, workspace::lowRank);
    forecast = new Forecast(workspace, level.whitener, whitener, resolution);
    usualLargest = Scales.usualLargest(width);
  }

  /** The running estimates of the errors. */
  public Whitener whitener() {
    return whitener;
  }

  /** The errors of a sample, whitened; null in warm-up. */
  public @Nullable NormalisedSample read(Observation sample) {
    return whitener.read(errors(sample));
  }

  /** The errors of a sample, in scratch space. */
  public double[] errors(Observation sample) {
    double[] errors = workspace.vectors.atLeast(1, width)[0];
    forecast.errors(sample, errors);
    return errors;
  }

  @Override
  public @Nullable Opinion assess(Observation sample) {
    NormalisedSample whitened = read(sample);
    if (whitened == null) {
      return null;
    }
    double strongest = strongest(whitened);
    double mean = Scales.damped(4 * sumOfLogs(whitened.vector()) / width);
    return new Opinion(
        mean - ORDINARY + CELL_WEIGHT * Scales.certainty(strongest - usualLargest),
        0,
        Math.log1p(strongest));
  }

  /**
   * Whether a sample's most anomalous cell is in a column that mostly stands still, between steps.
   */
  public boolean isStep(Observation sample) {
    NormalisedSample whitened = read(sample);
    for (int j = 0; j < width && whitened != null; j++) {
      if (Math.abs(whitened.residual(j)) == whitened.largestResidual()) {
        return whitener.scale(j) <= NEAR_LEAST * leastScale[j];
      }
    }
    return false;
  }

  /** In squared standard deviations: the most anomalous cell, or all together if that is more. */
  public static double strongest(NormalisedSample whitened) {
    // The root of twice a chi-square is nearly normal, with variance 1.
    double excess = Math.max(0, whitened.distance() - Math.sqrt(whitened.degrees()));
    return Math.max(whitened.largestResidual() * whitened.largestResidual(), 2 * excess * excess);
  }

  /** Σ log(1 + z²/4), as the logarithm of a product. */
  private double sumOfLogs(double[] z) {
    double sum = 0;
    double product = 1;
    for (int j = 0; j < width; j++) {
      product *= 1 + 0.25 * z[j] * z[j];
      if (product > 1e150) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }

  @Override
  public List<Suspect> blame(Observation sample) {
    return Blame.byWhitening(Arrays.copyOf(errors(sample), width), whitener).stream()
        .map(
            each ->
                new Suspect(
                    each.column(),
                    each.share(),
                    forecast.next[each.column()]
                        + each.expected() * forecast.spread(each.column(), sample)))
        .toList();
  }

  @Override
  public void learn(Observation sample) {
    whitener.learn(errors(sample));
    forecast.learn(sample);
  }

  @Override
  public void restart(int column, double level, double spread) {
    forecast.restart(column, level, spread);
  }

  @Override
  public void transfer(StateCodec codec) {
    forecast.transfer(codec);
    whitener.transfer(codec);
  }
}
