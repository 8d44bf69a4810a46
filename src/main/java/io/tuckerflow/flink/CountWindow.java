package io.tuckerflow.flink;

import io.tuckerflow.flink.metrics.HeapBudget;
import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Sample;
import io.tuckerflow.records.UnusableInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.io.network.partition.consumer.InputGate;
import org.apache.flink.runtime.jobgraph.JobType;
import org.apache.flink.runtime.metrics.groups.TaskIOMetricGroup;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.jspecify.annotations.Nullable;

/**
 * Gathers each key's samples into windows, so that the learner fetches a model once for many
 * samples, and reads them together.
 *
 * <p>A window fires when it is full, and the oldest one when none has for a while, or when they
 * fill their share of the heap. All of them fire when the oldest sample has waited long enough,
 * before a checkpoint's barrier and at the end of input. So unlike Flink's {@code countWindow},
 * this one has no state and drops nothing. The learner keeps its own pending batch: where a window
 * is cut changes no result.
 *
 * <p>While the task is behind its input, the wait has no limit in time. Firing early would then
 * only move the wait into the queue, and with smaller windows the task would fall further behind.
 */
final class CountWindow extends AbstractStreamOperator<Window>
    implements OneInputStreamOperator<Sample, Window>, BoundedOneInput {
  private static final long serialVersionUID = 1L;

  /** The heap that a window takes besides its samples. */
  private static final int WINDOW_OVERHEAD = 256;

  /** Enough to repay bringing a model into the processor's cache. */
  static final int FULL = 256;

  /**
   * The oldest window fires after so many samples without a firing. A fleet's keys take turns, so
   * their windows would otherwise all fill at once: the source would stand still while the learner
   * worked through them, and then the learner while they filled again.
   */
  static final int PACE = 192;

  /** The same while no input is queued, when even a small window is better than waiting. */
  static final int EAGER_PACE = 8;

  private final int size;
  private final long waitMillis;

  private transient Map<String, Open> open;
  private transient InputGate[] gates;
  private transient long budget;
  private transient long bytes;
  private transient int sinceFiring;
  private transient boolean timerIsSet;

  /** Since the timer was set: the windows that have fired, and the time that they took. */
  private transient long fired;

  private transient long firingMillis;
  private transient @Nullable Watermark heldBack;

  CountWindow(Settings settings) {
    // The other half of the delay is left to the network, the learner and the sink.
    this.waitMillis = settings.get(Setting.MAX_DELAY).toMillis() / 2;
    this.size = waitMillis == 0 ? 1 : FULL;
  }

  static UnusableInputException batchModeRefused() {
    return new UnusableInputException(
        "Flink's batch mode does not keep a key's samples in order. Set execution.runtime-mode to"
            + " STREAMING, which also takes bounded input.");
  }

  @Override
  public void open() throws Exception {
    super.open();
    // The mode can still be set after the graph is built.
    if (getContainingTask().getEnvironment().getJobType() == JobType.BATCH) {
      throw new SuppressRestartsException(batchModeRefused());
    }
    open = new LinkedHashMap<>();
    gates = getContainingTask().getEnvironment().getAllInputGates();
    budget = HeapBudget.forWindows(getRuntimeContext());
  }

  @Override
  public void processElement(StreamRecord<Sample> element) throws Exception {
    Sample sample = element.getValue();
    Open window = open.computeIfAbsent(sample.key(), key -> new Open());
    bytes += window.add(sample, element.getTimestamp());
    if (window.samples.size() == size) {
      fireOne(sample.key());
    } else if (++sinceFiring == PACE || (sinceFiring % EAGER_PACE == 0 && isAheadOfSource())) {
      fireOldest();
    }
    while (bytes > budget) {
      fireOldest();
    }
    if (!timerIsSet && (!open.isEmpty() || heldBack != null)) {
      setTimer();
    }
  }

  /** A watermark waits for the samples before it, which it would otherwise make late. */
  @Override
  public void processWatermark(Watermark watermark) throws Exception {
    heldBack = watermark;
    if (open.isEmpty()) {
      fireAll();
    }
  }

  @Override
  public void processWatermarkStatus(WatermarkStatus status) throws Exception {
    fireAll();
    super.processWatermarkStatus(status);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
    fireAll();
  }

  @Override
  public void endInput() throws Exception {
    fireAll();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a failing callback fails the task
  private void setTimer() {
    timerIsSet = true;
    fired = firingMillis = 0;
    long idleBefore = idleMillis();
    processingTimeService.registerTimer(
        processingTimeService.getCurrentProcessingTime() + waitMillis,
        time -> {
          timerIsSet = false;
          if (heldBack == null && isBehind(idleMillis() - idleBefore)) {
            setTimer();
          } else {
            fireAll();
          }
        });
  }

  /** Whether the task is mostly busy, and the open windows would take it longer than the delay. */
  private boolean isBehind(long idle) {
    return 2 * idle < waitMillis && open.size() * firingMillis > 2 * waitMillis * fired;
  }

  private boolean isAheadOfSource() {
    return gates.length > 0 && Arrays.stream(gates).noneMatch(InputGate::isAvailable);
  }

  private long idleMillis() {
    TaskIOMetricGroup task =
        getContainingTask().getEnvironment().getMetricGroup().getIOMetricGroup();
    return task.getIdleTimeMsPerSecond().getAccumulatedCount();
  }

  private void fireAll() throws Exception {
    open.forEach(this::fire);
    open.clear();
    if (heldBack != null) {
      super.processWatermark(heldBack);
      heldBack = null;
    }
  }

  private void fireOldest() {
    fireOne(open.keySet().iterator().next());
  }

  private void fireOne(String key) {
    fire(key, Objects.requireNonNull(open.remove(key)));
  }

  private void fire(String key, Open window) {
    bytes -= window.bytes;
    sinceFiring = 0;
    long start = processingTimeService.getCurrentProcessingTime();
    output.collect(new StreamRecord<>(new Window(key, window.samples, window.timestamps)));
    fired++;
    firingMillis += processingTimeService.getCurrentProcessingTime() - start;
  }

  /** A window that has not fired yet. */
  private static final class Open {
    private final List<Sample> samples = new ArrayList<>();
    private long[] timestamps = new long[8];
    private long bytes;

    /** Returns the bytes that the sample adds. */
    long add(Sample sample, long timestamp) {
      int index = samples.size();
      if (index == timestamps.length) {
        timestamps = Arrays.copyOf(timestamps, 2 * index);
      }
      timestamps[index] = timestamp;
      samples.add(sample);
      long added = LiveModel.bytesOf(sample) + (index == 0 ? WINDOW_OVERHEAD : 0);
      bytes += added;
      return added;
    }
  }
}
