package io.tuckerflow.model;

import io.tuckerflow.detect.Detector;
import io.tuckerflow.detect.Finding;
import io.tuckerflow.incident.Incidents;
import io.tuckerflow.normalise.NormalisedSample;
import io.tuckerflow.normalise.Preprocessor;
import io.tuckerflow.records.Alert;
import io.tuckerflow.records.ChangingColumns;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Origin;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Reject.Reason;
import io.tuckerflow.records.Sample;
import io.tuckerflow.records.UnusableInputException;
import io.tuckerflow.state.StateCodec;
import io.tuckerflow.tucker.Learner;
import io.tuckerflow.tucker.Learner.Step;
import io.tuckerflow.tucker.Subspace;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is known of one key. What it emits depends only on the samples that it has been
 * given, the settings and the kernel, however often it goes through {@link #toBytes}.
 *
 * <p>The stored layout, in the encodings of {@link StateCodec}. A change to any part of it needs a
 * new version in {@link StateHeader}, and a way to read the old one.
 *
 * <pre>
 * header    version | the settings that shape state, as text
 * position  seq | last time: seconds, nanoseconds
 * columns   n, or 0 before the first sample, which ends the layout | count of names | names
 * learner   steps | iterate | average | accumulators | pending batch | held-out samples | tail |
 *           normaliser | cycle | running core
 *           with a cumulant or a running gradient, the accumulators end with the recent core
 * clocks    with a season, the zone's first and last offset (from version 2)
 * detector  if whitened: views | cycles | smoothers | filter | alarm | drift | routines | inherited alarm
 *           else: alarm
 *           version 1, either way: two smoothers | alarm
 * incidents latest samples | evidence | adaptations | open ones | gaps of columns (from version 2)
 * </pre>
 */
public final class KeyModel {

  /** All that depends on the key's columns. */
  private record Shaped(
      Columns columns,
      int rank,
      Preprocessor preprocessor,
      Learner learner,
      Detector detector,
      Incidents incidents) {
    /** How many samples to learn from may be read together. */
    int steadyFor() {
      return preprocessor.readsTogether() ? learner.samplesToStep() : 0;
    }
  }

  private final ModelFactory factory;
  private final String key;
  private @Nullable Shaped shaped;
  private long seq;
  private Instant lastTime = Instant.MIN;

  KeyModel(ModelFactory factory, String key) {
    this.factory = factory;
    this.key = key;
  }

  /** Scores a sample, then learns from it. Emits one features record or one reject. */
  public void accept(Sample sample, ModelOutput output) {
    accept(List.of(sample), output);
  }

  /** The same for each sample in turn, but faster than one at a time. */
  public void accept(List<Sample> samples, ModelOutput output) {
    SampleBlock block = new SampleBlock(samples.size());
    for (Sample sample : samples) {
      try {
        Shaped model = shaped != null ? shaped : shape(sample);
        if (sample.columns() instanceof ChangingColumns
            && model.columns.differFrom(sample.columns())) {
          process(block, output);
          model = follow(model, sample.columns());
        }
        double[] values = model.columns.align(sample, output);
        factory.admission.check(sample, values, model.columns);
        shaped = model;
        block.add(sample, values, isHeldOut(seq + block.samples.size()));
        if (block.isFull(model.steadyFor())) {
          process(block, output);
        }
      } catch (Refusal refusal) {
        process(block, output);
        String message = String.valueOf(refusal.getMessage());
        output.reject(new Reject(sample.origin(), key, refusal.reason, message, text(sample)));
      }
    }
    process(block, output);
  }

  private void process(SampleBlock block, ModelOutput output) {
    if (shaped == null || block.samples.isEmpty()) {
      return;
    }
    Learner learner = shaped.learner;
    int count = block.samples.size();
    if (count > 1) {
      shaped.preprocessor.readAll(block.values, count, block.readings);
    }
    for (int i = 0; i < count; i++) {
      Sample sample = block.samples.get(i);
      noteTime(sample.time(), output);
      long clock = factory.clocks.ofSeason(sample.time(), seq, shaped.preprocessor);
      NormalisedSample reading =
          count > 1 ? block.readings[i] : shaped.preprocessor.read(block.values[i], clock);
      examine(shaped, sample, block.values[i], reading, clock, output);
      if (isHeldOut(seq++)) {
        learner.holdOut(block.values[i], clock);
      } else {
        report(learner.learn(block.values[i], clock), learner.steps(), output);
      }
    }
    block.clear();
  }

  private void examine(
      Shaped model,
      Sample sample,
      double[] values,
      @Nullable NormalisedSample reading,
      long clock,
      ModelOutput output) {
    model.detector.examine(
        values,
        reading,
        clock,
        factory.clocks.local(sample.time()),
        found -> {
          emit(sample, found, model.learner.phase(), output);
          if (factory.alerts) {
            model.incidents.follow(seq, sample.time(), values, found, output::incident);
          } else {
            model.incidents.abandon(output::incident);
          }
        });
  }

  private void emit(Sample sample, Finding found, int phase, ModelOutput output) {
    Double score = found.score();
    Double threshold = found.threshold();
    output.features(
        new Features(
            sample.key(),
            seq,
            sample.time(),
            sample.label(),
            phase,
            found.features(),
            score,
            threshold,
            found.flagged()));
    if (found.causes() != null && score != null && threshold != null) {
      output.alert(new Alert(sample.key(), seq, sample.time(), score, threshold, found.causes()));
    }
  }

  private boolean isHeldOut(long place) {
    return factory.holdoutEvery > 0 && (place + 1) % factory.holdoutEvery == 0;
  }

  private void noteTime(@Nullable Instant time, ModelOutput output) {
    if (time != null) {
      if (!time.isAfter(lastTime)) {
        output.count(ModelOutput.Event.TIME_NOT_INCREASING);
      }
      lastTime = time;
    }
  }

  private void report(Step step, long steps, ModelOutput output) {
    if (step == Step.STEPPED) {
      output.count(ModelOutput.Event.STEP);
    } else if (step == Step.SKIPPED) {
      output.count(ModelOutput.Event.SKIPPED_STEP);
    }
    boolean advanced = step == Step.STEPPED || step == Step.FROZEN;
    if (advanced && factory.coreEvery > 0 && steps % factory.coreEvery == 0) {
      finish(output);
    }
  }

  /** Emits the core as it stands, if the key has had a sample. Changes no state. */
  public void finish(ModelOutput output) {
    if (shaped != null) {
      output.core(shaped.learner.core(key, seq - 1, shaped.columns.names()));
    }
  }

  /** Resolves the open incidents of a model that is about to be dropped. */
  public void abandon(Consumer<Incident> resolved) {
    if (shaped != null) {
      shaped.incidents.abandon(resolved);
    }
  }

  /** The number of samples that it has accepted. */
  public long accepted() {
    return seq;
  }

  /** The names that its samples have given. Each change of columns makes a new list. */
  public List<String> columns() {
    return shaped == null ? List.of() : shaped.columns.given();
  }

  /** No more of a sample than it takes to have the same effect, while the columns stay the same. */
  public Sample essenceOf(Sample sample) {
    boolean byPosition = shaped != null && shaped.columns.areInOrder(sample.columns());
    List<String> names = byPosition ? List.of() : sample.columns();
    return new Sample("", sample.time(), sample.values(), names, null, Origin.UNKNOWN);
  }

  /** The state, for {@link ModelFactory#restore}. */
  public byte[] toBytes() {
    return StateCodec.write(this::transfer);
  }

  /**
   * Roughly the bytes of heap that the model holds: its state, and the matrices derived from it.
   */
  public long footprint() {
    return 2048 + storedSize() * 3 / 2;
  }

  /** The length of {@link #toBytes}. */
  public long storedSize() {
    return StateCodec.measure(this::transfer);
  }

  void transfer(StateCodec codec) {
    int version = factory.header.transfer(codec);
    seq = codec.pass(seq);
    lastTime =
        Instant.ofEpochSecond(
            codec.pass(lastTime.getEpochSecond()), codec.pass(lastTime.getNano()));
    int width = codec.pass(shaped == null ? 0 : shaped.columns.width());
    if (width == 0) {
      return;
    }
    List<String> given = columns();
    String[] names = new String[codec.pass(given.size())];
    Arrays.setAll(names, j -> codec.pass(codec.isReading() ? "" : given.get(j)));
    shaped = shaped != null ? shaped : shape(List.of(names), width);
    shaped.learner.transfer(codec);
    if (version == 1) {
      shaped.detector.readVersionOne(codec);
    } else {
      shaped.preprocessor.transferClocks(codec);
      shaped.detector.transfer(codec);
      shaped.incidents.transfer(codec);
    }
  }

  private Shaped shape(Sample first) throws Refusal {
    factory.admission.checkWidth(first.values().length);
    try {
      return shape(first.columns(), first.values().length);
    } catch (UnusableInputException e) {
      throw new Refusal(Reason.WRONG_WIDTH, String.valueOf(e.getMessage()));
    }
  }

  private Shaped shape(List<String> names, int width) {
    Columns columns = new Columns(names, width);
    Subspace subspace = new Subspace(factory.workspace, width);
    Preprocessor preprocessor =
        new Preprocessor(factory.workspace.normalisers(), subspace.columns());
    return new Shaped(
        columns,
        subspace.columns().length,
        preprocessor,
        new Learner(factory.workspace, subspace, preprocessor),
        Detector.of(factory.detectors, preprocessor, subspace, columns.names()),
        new Incidents(factory.settings, key, columns.names()));
  }

  /** A model with these columns, which knows all that the old one did of those that stay. */
  private Shaped follow(Shaped old, List<String> names) {
    List<String> changed = old.columns.changedTo(names);
    Shaped next;
    try {
      next = shape(changed, changed.size());
    } catch (UnusableInputException e) {
      // The settings need the present width, as an initial basis does. New names are reported.
      return old;
    }
    int[] places = old.columns.placesIn(changed);
    if (next.rank == old.rank) {
      StateCodec.carry(old.learner::transfer, places, next.learner::transfer);
    } else {
      StateCodec.carry(old.preprocessor::transfer, places, next.preprocessor::transfer);
    }
    StateCodec.carry(old.preprocessor::transferClocks, places, next.preprocessor::transferClocks);
    StateCodec.carry(old.detector::transfer, places, next.detector::transfer);
    StateCodec.carry(old.incidents::transfer, places, next.incidents::transfer);
    return next;
  }

  /** The record itself stayed with the source, so a reject shows what was read from it. */
  private static String text(Sample sample) {
    double[] values = sample.values();
    return Arrays.toString(Arrays.copyOf(values, Math.min(values.length, Reject.TEXT_LIMIT)));
  }
}
