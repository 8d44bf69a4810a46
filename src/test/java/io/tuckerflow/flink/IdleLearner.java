package io.tuckerflow.flink;

import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Sample;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * A learner with no model, which gives an empty record for each sample: the cost of Flink alone.
 */
public final class IdleLearner extends AbstractStreamOperator<Features>
    implements OneInputStreamOperator<Window, Features> {
  private static final long serialVersionUID = 1L;

  private IdleLearner() {}

  /** The job's graph with this operator in the learner's place. */
  public static DataStream<Features> after(DataStream<Sample> samples, Settings settings) {
    return Tuckerflow.of(settings).learn(samples, new IdleLearner()).features();
  }

  @Override
  public void processElement(StreamRecord<Window> window) {
    for (Sample sample : window.getValue().samples()) {
      output.collect(
          new StreamRecord<>(
              new Features(sample.key(), 0, null, null, 1, null, null, null, false)));
    }
  }
}
