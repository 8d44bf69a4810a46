package io.tuckerflow.flink;

import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Sample;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** A learner's task for benchmarks. It uses only what the first release has too. */
public final class LearnerTask
    extends KeyedOneInputStreamOperatorTestHarness<String, Window, Features> {

  public LearnerTask(Settings settings, StateBackend backend) throws Exception {
    super(
        new KeyedLearner(settings, List.of()),
        Window::key,
        Types.STRING,
        Tuckerflow.MAX_PARALLELISM,
        1,
        0);
    setStateBackend(backend);
    setup(RecordType.FEATURES.serializer());
    open();
  }

  /** Takes samples of one key, and drops their features. */
  public void learn(List<Sample> samples) throws Exception {
    Window window = new Window(samples.get(0).key(), samples, new long[samples.size()]);
    processElement(new StreamRecord<>(window));
    getOutput().clear();
  }
}
