package io.tuckerflow.learn;

import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.Scratch;
import io.tuckerflow.tensor.SampleMoment;

/**
 * What the learners of one thread share: the settings, read once, and all scratch space. A key
 * holds only its state. Internal.
 */
public final class Workspace {
  final Settings settings;
  final Kernel kernel;
  final SampleMoment moment;

  final int order;
  final int phase1Steps;
  final int phase1BatchSize;
  final double phase1StepSize;
  final long phase2Steps;
  final int batchSize;
  final double stepSize;
  final int coreSamples;

  /** The logarithm of the weight that everything learned keeps with each sample, negated. */
  final double forgetting;

  final Scratch batch = new Scratch();
  final Scratch gradient = new Scratch();
  final Scratch overlap = new Scratch();
  final Scratch system = new Scratch();

  private Reading reading = new Reading(0);

  /**
   * A workspace for these settings.
   *
   * @throws io.tuckerflow.records.UnusableInputException if they do not fit each other
   */
  public Workspace(Settings settings, Kernel kernel) {
    settings.validate();
    this.settings = settings;
    this.kernel = kernel;
    order = settings.get(Setting.ORDER);
    moment = new SampleMoment(kernel, order);
    phase1Steps = settings.get(Setting.PHASE1_STEPS);
    phase1BatchSize = settings.get(Setting.PHASE1_BATCH_SIZE);
    phase1StepSize = settings.get(Setting.PHASE1_STEP_SIZE);
    phase2Steps = settings.get(Setting.PHASE2_STEPS);
    batchSize = settings.get(Setting.BATCH_SIZE);
    stepSize = settings.get(Setting.STEP_SIZE);
    coreSamples = settings.get(Setting.CORE_SAMPLES);
    long halfLife = settings.get(Setting.HALF_LIFE);
    forgetting = halfLife == Setting.NEVER ? 0 : StrictMath.log(2) / halfLife;
  }

  /** The weight that the past keeps over so many samples. */
  double kept(long samples) {
    return StrictMath.exp(-forgetting * samples);
  }

  /** The one reading of this thread, with room for this width. */
  Reading reading(int width) {
    if (reading.values.length < width) {
      reading = new Reading(width);
    }
    return reading;
  }
}
