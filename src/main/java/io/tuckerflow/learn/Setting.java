package io.tuckerflow.learn;

import io.tuckerflow.records.Core;
import io.tuckerflow.records.Statistic;
import io.tuckerflow.records.UnusableInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/**
 * One option of the learner: its name, its allowed values, its default under each preset and its
 * description. The command line, the option reference and the check on restore all read this list.
 *
 * <pre>{@code
 * Settings.of(Preset.MONITOR).with(Setting.ALERT_RATE, 0.0001)
 * }</pre>
 *
 * @param <T> the type of its value
 */
public final class Setting<T> {

  /** The value of {@link #PHASE2_STEPS} or {@link #HALF_LIFE} that is never reached. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final int MOST_SAMPLES = 1_000_000;

  /** A cumulant takes many samples to tell from the noise of stronger directions. */
  private static final int CUMULANT_PHASE1_STEPS = 1200;

  private static final Syntax<Double> POSITIVE =
      Syntax.number("a number above 0", x -> x > 0 && Double.isFinite(x));
  private static final List<Setting<?>> ALL = new ArrayList<>();

  public static final Setting<Preset> PRESET =
      new Setting<>(
          "preset",
          Syntax.choice(Preset.class),
          List.of(Preset.values()),
          "A named set of defaults; any other option overrides it.");

  public static final Setting<Double> ALERT_RATE =
      new Setting<>(
          "alert-rate",
          Syntax.number("a share from 0 to 0.5, such as 0.001", x -> x >= 0 && x <= 0.5),
          List.of(0.001, 0.0, 0.0),
          "The share of normal samples that may be flagged; 0 turns alerts and incidents off.");

  public static final Setting<Rarity> FALSE_INCIDENT_EVERY =
      new Setting<>(
          "false-incident-every",
          Syntax.RARITY,
          List.of(Rarity.ofSamples(100_000)),
          "Noise alone gives a key at most one incident in so many samples, or in this long (90d).");

  public static final Setting<Season> SEASON =
      new Setting<>(
          "season",
          Syntax.SEASON,
          List.of(Season.NONE),
          "A cycle to take off, in samples (288) or as a duration (8h). With times, a day and a week are learned without it.");

  public static final Setting<Integer> ORDER =
      new Setting<>("order", Syntax.count(2, 8), List.of(3), "The order d of the moment tensor.");

  public static final Setting<Statistic> STATISTIC =
      new Setting<>(
          "statistic",
          Syntax.choice(Statistic.class),
          List.of(Statistic.MOMENT),
          "Which tensor is decomposed. A cumulant, of order 3 or 4, is blind to Gaussian noise.");

  public static final Setting<Integer> RANK =
      new Setting<>(
          "rank",
          Syntax.count(1, 1000),
          List.of(4, 5, 5),
          "The number r of features. The default shrinks to fit the number of columns.");

  public static final Setting<Long> SEED =
      new Setting<>("seed", Syntax.ANY_LONG, List.of(0L), "Seeds the random start of the basis.");

  public static final Setting<Long> HALF_LIFE =
      new Setting<>(
          "half-life",
          Syntax.SPAN,
          List.of(20_000L, NEVER, NEVER),
          "The number of samples after which a sample's weight has halved, from 10.");

  public static final Setting<Integer> PHASE1_STEPS =
      new Setting<>(
          "phase1-steps",
          Syntax.count(0, Integer.MAX_VALUE),
          List.of(20),
          "The number T1 of Phase I (SHOEVD) steps. Unless it is given, a cumulant takes 1200.");

  public static final Setting<Integer> PHASE1_BATCH_SIZE =
      new Setting<>(
          "phase1-batch-size",
          Syntax.count(1, MOST_SAMPLES),
          List.of(50),
          "The samples b1 in a Phase I step.");

  public static final Setting<Double> PHASE1_STEP_SIZE =
      new Setting<>("phase1-step-size", POSITIVE, List.of(1.0), "The step size c1 of Phase I.");

  public static final Setting<Integer> BATCH_SIZE =
      new Setting<>(
          "batch-size",
          Syntax.count(1, MOST_SAMPLES),
          List.of(50),
          "The samples b2 in a Phase II (SPGD) step.");

  public static final Setting<Double> STEP_SIZE =
      new Setting<>("step-size", POSITIVE, List.of(1.0), "The step size c2 of Phase II.");

  public static final Setting<Boolean> RUNNING_GRADIENT =
      new Setting<>(
          "running-gradient",
          Syntax.SWITCH,
          List.of(false),
          "Whether a moment's Phase II gradient takes its core from recent batches: slower, and nearer the maximum.");

  public static final Setting<Long> PHASE2_STEPS =
      new Setting<>(
          "phase2-steps",
          Syntax.SPAN,
          List.of(NEVER),
          "The number of Phase II steps after which the basis is frozen.");

  public static final Setting<Normalisation> NORMALISATION =
      new Setting<>(
          "normalisation",
          Syntax.choice(Normalisation.class),
          List.of(Normalisation.WHITEN, Normalisation.SCALE, Normalisation.NONE),
          "What is done to a sample before the basis learns from it.");

  public static final Setting<Boolean> AVERAGE =
      new Setting<>(
          "average",
          Syntax.SWITCH,
          List.of(true, true, false),
          "Whether the basis is the running average of the iterates, not the last of them.");

  public static final Setting<Integer> TAIL =
      new Setting<>(
          "tail",
          Syntax.count(0, 10_000),
          List.of(256, 0, 0),
          "How many samples of the largest norm are kept and learned from again.");

  public static final Setting<Core.Kind> CORE =
      new Setting<>(
          "core",
          Syntax.choice(Core.Kind.class, List.of(Core.Kind.HELD_OUT, Core.Kind.RUNNING)),
          List.of(Core.Kind.HELD_OUT),
          "Where cores come from. A running core is of the samples that are learned from, so none is held out.");

  public static final Setting<Integer> HOLDOUT_EVERY =
      new Setting<>(
          "holdout-every",
          Syntax.count(0, Integer.MAX_VALUE),
          List.of(11),
          "Every Nth sample is scored and used for cores, and the basis never learns from it; 0 holds none out.");

  public static final Setting<Integer> CORE_EVERY =
      new Setting<>(
          "core-every",
          Syntax.count(0, Integer.MAX_VALUE),
          List.of(100),
          "The steps between two cores; 0 leaves only the one at the end of input.");

  public static final Setting<Integer> CORE_SAMPLES =
      new Setting<>(
          "core-samples",
          Syntax.count(1, MOST_SAMPLES),
          List.of(128, 200, 200),
          "How many of the latest held-out samples a core is computed from.");

  public static final Setting<Duration> MAX_DELAY =
      new Setting<>(
          "max-delay",
          Syntax.DURATION,
          List.of(Duration.ofSeconds(1)),
          "The longest that a sample waits for its window, while the job keeps up.");

  public static final Setting<Duration> EXPIRE_AFTER =
      new Setting<>(
          "expire-after",
          Syntax.DURATION,
          List.of(Duration.ZERO),
          "A key with no accepted sample for this long is forgotten; 0 keeps keys for ever.");

  private final String name;
  private final Syntax<T> syntax;
  private final List<T> defaults;
  private final String description;

  /** Takes one default for all presets, or one for each in the order of {@link Preset}. */
  private Setting(String name, Syntax<T> syntax, List<T> defaults, String description) {
    this.name = name;
    this.syntax = syntax;
    this.defaults = defaults;
    this.description = description;
    ALL.add(this);
  }

  /** Every setting, the commonest first. */
  public static List<Setting<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** The option's name, without the leading dashes. */
  public String name() {
    return name;
  }

  /** What stands for a value in a usage line. */
  public String label() {
    return syntax.label();
  }

  /** What the setting does, in a sentence or two. */
  public String description() {
    return description;
  }

  /**
   * Reads a value as it is typed on the command line.
   *
   * @throws UnusableInputException if the text is no allowed value
   */
  public T parse(String text) {
    try {
      return checked(syntax.parser().apply(text.strip().toLowerCase(Locale.ROOT)));
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(refusal(text), e);
    }
  }

  /** The preset's value, unless another setting calls for a different one. */
  T defaultIn(Settings settings) {
    if (equals(HOLDOUT_EVERY) && settings.get(CORE) == Core.Kind.RUNNING) {
      return syntax.type().cast(0);
    }
    if (equals(PHASE1_STEPS) && settings.get(STATISTIC) == Statistic.CUMULANT) {
      return syntax.type().cast(CUMULANT_PHASE1_STEPS);
    }
    Preset preset = settings.get(PRESET);
    return defaults.get(defaults.size() == 1 ? 0 : List.of(Preset.values()).indexOf(preset));
  }

  T checked(T value) {
    if (!syntax.allowed().test(value)) {
      throw new UnusableInputException(refusal(value.toString()));
    }
    return value;
  }

  Syntax<T> syntax() {
    return syntax;
  }

  private String refusal(String given) {
    return this + " must be " + syntax.expected() + ", not '" + given + "'.";
  }

  /** The option as it is typed, such as {@code --rank}. */
  @Override
  public String toString() {
    return "--" + name;
  }
}
