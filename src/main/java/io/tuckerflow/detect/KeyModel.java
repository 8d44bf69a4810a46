package io.tuckerflow.detect;

import io.tuckerflow.learn.Archive;
import io.tuckerflow.learn.Learner;
import io.tuckerflow.learn.Learner.Outcome;
import io.tuckerflow.learn.Reading;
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
 *
 * <p>The stored layout, in the encodings of {@link Archive}. A change to any part of it needs a new
 * version in {@link StateHeader}, and a way to read the old one.
 *
 * <pre>
 * header    version | the settings that shape state, as text
 * position  seq | last time: seconds, nanoseconds
 * columns   n, or 0 before the first sample, which ends the layout | count of names | names
 * learner   steps | iterate | average | accumulators | pending batch | held-out samples | tail |
 *           normaliser | cycle | running core
 * detector  two scorers | episode | threshold
 * </pre>
 */
public final class KeyModel {

  /** What the first usable sample fixes. */
  private record Shaped(Columns columns, Learner learner, Detector detector) {}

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
    accept(List.of(sample), output);
  }

  /** The same for each sample in turn, but faster than one at a time. */
  public void accept(List<Sample> samples, Output output) {
    Run run = new Run(samples.size());
    for (Sample sample : samples) {
      try {
        Shaped model = shaped != null ? shaped : shape(sample);
        double[] values = model.columns.align(sample, output);
        engine.admission.check(sample, values, model.columns);
        shaped = model;
        run.add(sample, values, isHeldOut(seq + run.samples.size()));
        if (run.isFull(model.learner.steadyFor())) {
          process(run, output);
        }
      } catch (Refusal refusal) {
        process(run, output);
        String message = String.valueOf(refusal.getMessage());
        output.reject(new Reject(sample.origin(), key, refusal.reason, message, text(sample)));
      }
    }
    process(run, output);
  }

  private void process(Run run, Output output) {
    if (shaped == null || run.samples.isEmpty()) {
      return;
    }
    Learner learner = shaped.learner;
    int count = run.samples.size();
    if (count > 1) {
      learner.readAll(run.values, count, run.readings);
    }
    for (int i = 0; i < count; i++) {
      Sample sample = run.samples.get(i);
      noteTime(sample.time(), output);
      long clock = engine.admission.clock(sample, seq);
      Reading reading = count > 1 ? run.readings[i] : learner.read(run.values[i], clock);
      shaped.detector.examine(sample, run.values[i], reading, seq, clock, output);
      if (isHeldOut(seq++)) {
        learner.holdOut(run.values[i], clock);
      } else {
        report(learner.learn(run.values[i], clock), learner.steps(), output);
      }
    }
    run.clear();
  }

  private boolean isHeldOut(long place) {
    return engine.holdoutEvery > 0 && (place + 1) % engine.holdoutEvery == 0;
  }

  private void noteTime(@Nullable Instant time, Output output) {
    if (time != null) {
      if (!time.isAfter(lastTime)) {
        output.count(Output.Event.TIME_NOT_INCREASING);
      }
      lastTime = time;
    }
  }

  private void report(Outcome outcome, long steps, Output output) {
    if (outcome == Outcome.STEPPED) {
      output.count(Output.Event.STEP);
    } else if (outcome == Outcome.SKIPPED) {
      output.count(Output.Event.SKIPPED_STEP);
    }
    boolean advanced = outcome == Outcome.STEPPED || outcome == Outcome.FROZEN;
    if (advanced && engine.coreEvery > 0 && steps % engine.coreEvery == 0) {
      finish(output);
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

  /**
   * Roughly the bytes of heap that the model holds: its state, and the matrices derived from it.
   */
  public long footprint() {
    return 2048 + Archive.measure(this::archive) * 3 / 2;
  }

  void archive(Archive archive) {
    engine.header.archive(archive);
    seq = archive.pass(seq);
    lastTime =
        Instant.ofEpochSecond(
            archive.pass(lastTime.getEpochSecond()), archive.pass(lastTime.getNano()));
    int width = archive.pass(shaped == null ? 0 : shaped.columns.width());
    if (width == 0) {
      return;
    }
    List<String> given = shaped == null ? List.of() : shaped.columns.given();
    String[] names = new String[archive.pass(given.size())];
    Arrays.setAll(names, j -> archive.pass(archive.isReading() ? "" : given.get(j)));
    shaped = shaped != null ? shaped : shape(List.of(names), width);
    shaped.learner.archive(archive);
    shaped.detector.archive(archive);
  }

  private Shaped shape(Sample first) throws Refusal {
    try {
      return shape(first.columns(), first.values().length);
    } catch (UnusableInputException e) {
      throw new Refusal(Reason.WRONG_WIDTH, String.valueOf(e.getMessage()));
    }
  }

  private Shaped shape(List<String> names, int width) {
    Columns columns = new Columns(names, width);
    Learner learner = new Learner(engine.workspace, width);
    return new Shaped(columns, learner, new Detector(engine.settings, learner, columns));
  }

  /** The record itself stayed with the source, so a reject shows what was read from it. */
  private static String text(Sample sample) {
    double[] values = sample.values();
    return Arrays.toString(Arrays.copyOf(values, Math.min(values.length, Reject.TEXT_LIMIT)));
  }
}
