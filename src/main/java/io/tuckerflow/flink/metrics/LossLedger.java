package io.tuckerflow.flink.metrics;

import java.util.HashMap;
import java.util.Map;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.Counter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts what is lost for good. A loss comes with a failure, so its metric must outlast a task's
 * restart; it starts from zero only with a new job. Losses are stored with their job's id for that.
 */
public final class LossLedger {

  /** Ends the name of the accumulator for this job's share of a total. */
  static final String OF_THIS_JOB = ".ofThisJob";

  private static final Logger LOGGER = LoggerFactory.getLogger(LossLedger.class);

  private final String job;
  private final ListState<Tuple2<String, Long>> state;
  private final Map<String, Long> byJob = new HashMap<>();
  private final Counter metric;
  private final LongCounter total;
  private final LongCounter ofThisJob;

  /** Starts from the losses in the store. */
  public LossLedger(Count kind, RuntimeContext context, OperatorStateStore store) throws Exception {
    job = context.getJobInfo().getJobId().toHexString();
    state =
        store.getListState(
            new ListStateDescriptor<>(kind.code(), Types.TUPLE(Types.STRING, Types.LONG)));
    metric = context.getMetricGroup().addGroup(TaskCounts.SCOPE).counter(kind.code());
    total = context.getLongCounter(TaskCounts.accumulator(kind.code()));
    ofThisJob = context.getLongCounter(TaskCounts.accumulator(kind.code() + OF_THIS_JOB));
    state.get().forEach(this::count);
  }

  /** Counts a loss, and tells the user: on the terminal, or in a cluster's log. */
  public void report(long number, String sentence) throws Exception {
    LOGGER.error("{}", sentence);
    count(Tuple2.of(job, number));
    state.update(
        byJob.entrySet().stream().map(sum -> Tuple2.of(sum.getKey(), sum.getValue())).toList());
  }

  private void count(Tuple2<String, Long> loss) {
    byJob.merge(loss.f0, loss.f1, Long::sum);
    total.add(loss.f1);
    if (loss.f0.equals(job)) {
      ofThisJob.add(loss.f1);
      metric.inc(loss.f1);
    }
  }
}
