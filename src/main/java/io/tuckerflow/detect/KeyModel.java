package io.tuckerflow.detect;

import io.tuckerflow.learn.Archive;
import io.tuckerflow.learn.Learner;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Reject.Reason;
import io.tuckerflow.records.Sample;
import io.tuckerflow.records.UnusableInputException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is known of one key. What it emits depends only on the samples that it has been
 * given, the settings and the kernel, however often it goes through {@link #toBytes}.
 */
public final class KeyModel {

  /** What the first usable sample fixes. */
  private record Shaped(Columns columns, Learner learner) {}

  private final Engine engine;
  private final String key;
  private @Nullable Shaped shaped;
  private long seq;
  private Instant lastTime = Instant.MIN;

  KeyModel(Engine engine, String key) {
    this.engine = engine;
    this.key = key;
  }

  /** Scores a sample, then learns from it. Emits one features record or one reject. */
  public void accept(Sample sample, Output output) {
    Shaped model;
    try {
      model = shaped != null ? shaped : shape(sample.columns(), sample.values().length);
    } catch (UnusableInputException e) {
      output.reject(reject(sample, Reason.WRONG_WIDTH, String.valueOf(e.getMessage())));
      return;
    }
    double[] values = model.columns.align(sample, output);
    if (values == null) {
      output.reject(
          reject(
              sample,
              Reason.WRONG_WIDTH,
              "The sample does not have the " + model.columns.width() + " columns of its key."));
      return;
    }
    for (int j = 0; j < values.length; j++) {
      if (!Double.isFinite(values[j])) {
        output.reject(
            reject(
                sample,
                Reason.NOT_FINITE,
                "Column " + model.columns.name(j) + " is missing or not finite."));
        return;
      }
    }
    shaped = model;
    Instant time = sample.time();
    if (time != null) {
      if (!time.isAfter(lastTime)) {
        output.count(Output.Event.TIME_NOT_INCREASING);
      }
      lastTime = time;
    }
    Learner learner = model.learner;
    double[] features = learner.features(values);
    boolean finite = Arrays.stream(features).allMatch(Double::isFinite);
    output.features(
        new Features(
            key,
            seq,
            time,
            sample.label(),
            learner.phase(),
            finite ? features : null,
            null,
            null,
            false));
    seq++;
    learn(learner, values, output);
  }

  private void learn(Learner learner, double[] values, Output output) {
    if (engine.holdoutEvery > 0 && seq % engine.holdoutEvery == 0) {
      learner.holdOut(values, 0);
      return;
    }
    Learner.Outcome outcome = learner.learn(values, 0);
    if (outcome == Learner.Outcome.SKIPPED) {
      output.count(Output.Event.SKIPPED_STEP);
    } else if (outcome == Learner.Outcome.STEPPED) {
      output.count(Output.Event.STEP);
      if (engine.coreEvery > 0 && learner.steps() % engine.coreEvery == 0) {
        finish(output);
      }
    }
  }

  /** Emits the core as it stands, if the key has had a sample. Changes no state. */
  public void finish(Output output) {
    if (shaped != null) {
      output.core(shaped.learner.core(key, seq - 1, shaped.columns.names()));
    }
  }

  /** The state, for {@link Engine#restore}. */
  public byte[] toBytes() {
    return Archive.write(this::archive);
  }

  /** Roughly the bytes of heap that the model holds. */
  public long footprint() {
    return 1024 + Archive.measure(this::archive);
  }

  void archive(Archive archive) {
    engine.header.archive(archive);
    seq = archive.pass(seq);
    lastTime =
        Instant.ofEpochSecond(
            archive.pass(lastTime.getEpochSecond()), archive.pass(lastTime.getNano()));
    int width = archive.pass(shaped == null ? 0 : shaped.columns.width());
    List<String> given = shaped == null ? List.of() : shaped.columns.given();
    String[] names = new String[archive.pass(given.size())];
    Arrays.setAll(names, j -> archive.pass(archive.isReading() ? "" : given.get(j)));
    if (archive.isReading() && width > 0) {
      shaped = shape(List.of(names), width);
    }
    if (shaped != null) {
      shaped.learner.archive(archive);
    }
  }

  private Shaped shape(List<String> names, int width) {
    return new Shaped(new Columns(names, width), new Learner(engine.workspace, width));
  }

  private Reject reject(Sample sample, Reason reason, String message) {
    return new Reject(sample.origin(), key, reason, message, Arrays.toString(sample.values()));
  }
}
