package io.tuckerflow.flink;

import io.tuckerflow.flink.metrics.HeapBudget;
import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Sample;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.TimestampAssigner;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.util.OutputTag;

/** One learner task, whose clock and snapshots a test controls. */
final class LearnerHarness
    extends KeyedOneInputStreamOperatorTestHarness<String, Window, Features> {

  LearnerHarness(Settings settings, String... forgotten) throws Exception {
    super(
        new KeyedLearner(settings, List.of(forgotten)),
        Window::key,
        Types.STRING,
        Tuckerflow.MAX_PARALLELISM,
        1,
        0);
  }

  LearnerHarness onRocksDb(boolean rocksDb) {
    if (rocksDb) {
      setStateBackend(new EmbeddedRocksDBStateBackend());
    }
    return this;
  }

  /** Makes each key evict the one before. */
  LearnerHarness withRoomForOneModel() {
    return withRoomFor("1b");
  }

  LearnerHarness withRoomFor(String models) {
    getEnvironment().getJobConfiguration().set(HeapBudget.MODELS, MemorySize.parse(models));
    return this;
  }

  /** Makes the first key fill the heap backend's share. */
  LearnerHarness withRoomForOneKey() {
    getEnvironment().getJobConfiguration().set(HeapBudget.KEYS, new MemorySize(1));
    return this;
  }

  /** Starts from a snapshot, or from nothing if it is null. */
  LearnerHarness start(OperatorSubtaskState snapshot) throws Exception {
    setup(RecordType.FEATURES.serializer());
    initializeState(snapshot);
    open();
    return this;
  }

  void feed(List<Sample> samples) throws Exception {
    for (Sample sample : samples) {
      long[] none = {TimestampAssigner.NO_TIMESTAMP};
      processElement(new StreamRecord<>(new Window(sample.key(), List.of(sample), none)));
    }
  }

  /** In the format that both backends read. */
  OperatorSubtaskState savepoint() throws Exception {
    SavepointType canonical = SavepointType.savepoint(SavepointFormatType.CANONICAL);
    return snapshotWithLocalState(1, 1, canonical).getJobManagerOwnedState();
  }

  Streams.Records drainInto(Streams.Records records) {
    extractOutputValues().forEach(records::features);
    getOutput().clear();
    drain(LearnerOutput.CORES, records::core);
    drain(LearnerOutput.ALERTS, records::alert);
    drain(LearnerOutput.REJECTS, records::reject);
    return records;
  }

  private <T> void drain(OutputTag<T> tag, Consumer<T> into) {
    Queue<StreamRecord<T>> records = getSideOutput(tag);
    while (records != null && !records.isEmpty()) {
      into.accept(records.remove().getValue());
    }
  }
}
