package io.tuckerflow.flink;

import static org.apache.flink.api.common.eventtime.TimestampAssigner.NO_TIMESTAMP;

import io.tuckerflow.model.KeyModel;
import io.tuckerflow.records.Sample;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.util.MathUtils;

/** A model in use, and how far it has moved on from what a {@link ModelStore} holds of it. */
final class LiveModel {
  /** The most samples in a journal. Keys differ by up to as many again, so that they take turns. */
  private static final int LONGEST_JOURNAL = 256;

  /** Writing a model costs about as much as replaying so many samples. */
  private static final int WORTH_A_WRITE = 64;

  /** The heap that an entry takes besides its model, and a sample besides its values. */
  private static final int ENTRY_OVERHEAD = 256;

  private static final int SAMPLE_OVERHEAD = 128;

  /** A model is measured again after so many samples, or after a quarter as many as it has had. */
  private static final int MEASURE_EVERY = 1024;

  final KeyModel model;
  long lastSeen;

  /** Flink's timestamp of the sample that it accepted last. */
  long timestamp = NO_TIMESTAMP;

  /** The heap that its key's room has been charged for the stored state. */
  long charged;

  /** The samples that are not stored yet; none if it has to be written whole. */
  List<Sample> unsaved = new ArrayList<>();

  private final int longestJournal;
  private boolean needsWhole;

  /** Those that the journal's samples are in the order of. */
  private List<String> columns;

  /** In the stored journal: its samples, and the entries that they are in. */
  private int journalled;

  private int entries;

  private long footprint;
  private long measuredAt;
  private long sampleBytes;

  /** A model that has never been stored. */
  LiveModel(String key, KeyModel model) {
    this(key, model, 0, 0, 0);
    needsWhole = true;
  }

  /** A model that is as it is stored. */
  LiveModel(String key, KeyModel model, long lastSeen, int journalled, int entries) {
    this.model = model;
    this.lastSeen = lastSeen;
    this.journalled = journalled;
    this.entries = entries;
    columns = model.columns();
    measure();
    longestJournal = LONGEST_JOURNAL + MathUtils.murmurHash(key.hashCode()) % LONGEST_JOURNAL;
  }

  /** Notes that the model has taken these samples, of which it accepted at least one. */
  @SuppressWarnings("ReferenceEquality") // columns may have changed, and changed back
  void took(List<Sample> samples, long runningTime) {
    lastSeen = runningTime;
    if (model.accepted() - measuredAt > Math.min(MEASURE_EVERY, measuredAt / 4)) {
      measure();
    }
    if (needsWhole) {
      return;
    }
    for (Sample sample : samples) {
      sampleBytes = Math.max(sampleBytes, bytesOf(sample));
    }
    long length = (long) journalled + unsaved.size() + samples.size();
    if (length > longestJournal || length * sampleBytes > footprint || model.columns() != columns) {
      requireWhole();
    } else {
      samples.forEach(sample -> unsaved.add(model.essenceOf(sample)));
    }
  }

  static long bytesOf(Sample sample) {
    return SAMPLE_OVERHEAD + (long) Double.BYTES * sample.values().length;
  }

  private void measure() {
    footprint = model.footprint();
    measuredAt = model.accepted();
  }

  /** Has the next save write the whole model. */
  void requireWhole() {
    needsWhole = true;
    unsaved = new ArrayList<>();
  }

  boolean needsWhole() {
    return needsWhole;
  }

  /** Whether a key that leaves the cache after each entry has by now paid more in replays. */
  boolean isCheaperWhole() {
    return (entries + 1) * (journalled + unsaved.size()) / 2 > WORTH_A_WRITE;
  }

  void savedWhole() {
    needsWhole = false;
    columns = model.columns();
    journalled = entries = 0;
    unsaved = new ArrayList<>();
  }

  void savedInJournal() {
    journalled += unsaved.size();
    entries++;
    unsaved = new ArrayList<>();
  }

  /** Roughly the heap that it holds. */
  long bytes() {
    return ENTRY_OVERHEAD + footprint + unsaved.size() * sampleBytes;
  }
}
