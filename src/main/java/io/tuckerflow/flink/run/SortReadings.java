package io.tuckerflow.flink.run;

import io.tuckerflow.flink.metrics.Count;
import io.tuckerflow.flink.metrics.Tally;
import io.tuckerflow.flink.types.Reading;
import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Sample;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;

/** Parts a source's readings into samples, rejects, and news for the run's summary. */
final class SortReadings extends AbstractStreamOperator<Sample>
    implements OneInputStreamOperator<Reading, Sample> {
  private static final long serialVersionUID = 1L;

  static final OutputTag<Reject> REJECTS = new OutputTag<>("rejects", RecordType.REJECT);

  private transient Tally tally;
  private transient Counter tombstones;

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    tally = new Tally(getRuntimeContext(), context.getOperatorStateStore());
    tombstones = tally.counter(Count.TOMBSTONES);
  }

  @Override
  public void processElement(StreamRecord<Reading> element) {
    Reading reading = element.getValue();
    if (reading instanceof Reading.Decoded decoded) {
      output.collect(new StreamRecord<>(decoded.sample()));
    } else if (reading instanceof Reading.Rejected rejected) {
      tally.reject(rejected.reject());
      output.collect(REJECTS, new StreamRecord<>(rejected.reject()));
    } else if (reading instanceof Reading.Progress progress) {
      tally.progress(progress.share());
    } else if (reading instanceof Reading.BrokenOff broken) {
      tally.brokenOff(broken.message());
    } else {
      tombstones.inc();
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    tally.snapshot();
  }
}
