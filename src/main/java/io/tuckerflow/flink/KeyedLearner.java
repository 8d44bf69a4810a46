package io.tuckerflow.flink;

import io.tuckerflow.flink.metrics.Count;
import io.tuckerflow.flink.metrics.HeapBudget;
import io.tuckerflow.flink.metrics.KeyRoom;
import io.tuckerflow.flink.metrics.TaskCounts;
import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.flink.types.StoredSetup;
import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.model.KeyModel;
import io.tuckerflow.model.ModelFactory;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.UnusableInputException;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each window through its key's model, and keeps the models in checkpointed state. */
final class KeyedLearner extends AbstractStreamOperator<Features>
    implements OneInputStreamOperator<Window, Features>, BoundedOneInput {
  private static final long serialVersionUID = 1L;
  private static final Logger LOGGER = LoggerFactory.getLogger(KeyedLearner.class);

  private final Settings settings;
  private final List<String> forgotten;

  private transient ListState<StoredSetup> setups;
  private transient TaskCounts tally;
  private transient Counter newKeys;
  private transient OutputWatermark watermark;
  private transient LearnerOutput out;
  private transient ModelFactory factory;
  private transient KeyRoom room;
  private transient ModelCache models;
  private transient Expiry expiry;

  KeyedLearner(Settings settings, List<String> forgotten) {
    this.settings = settings;
    this.forgotten = forgotten;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    setups =
        context
            .getOperatorStateStore()
            .getUnionListState(
                new ListStateDescriptor<>("setup", RecordType.STORED_SETUP.serializer()));
    tally = new TaskCounts(getRuntimeContext(), context.getOperatorStateStore());
  }

  @Override
  public void open() throws Exception {
    super.open();
    StoredSetup earlier = earlierSetup();
    factory = new ModelFactory(settings);
    watermark = new OutputWatermark(super::processWatermark);
    out = new LearnerOutput(output, watermark, tally, settings.get(Setting.ALERT_RATE) > 0);
    Counter expired = tally.counter(Count.EXPIRED_KEYS);
    newKeys = tally.counter(Count.KEYS);
    long budget = HeapBudget.forModels(getRuntimeContext());
    room = new KeyRoom(KeyRoom.Use.MODELS, getRuntimeContext(), tally);
    models =
        new ModelCache(
            new ModelStore(factory, getKeyedStateBackend(), room, out::incident),
            budget,
            tally.metrics());
    expiry =
        new Expiry(
            expireAfter(),
            earlier.runningTime(),
            models,
            (key, model) -> {
              expired.inc();
              out.forget(key, model);
            },
            this::setCurrentKey,
            target -> getInternalTimerService("expiry", VoidNamespaceSerializer.INSTANCE, target));
    for (String key : forgotten) {
      KeyModel model = earlier.forgotten().contains(key) ? null : models.remove(key);
      if (model != null) {
        // A chain's operators open from its end, so those after this one are ready.
        out.forget(key, model);
      }
    }
    expiry.replace(earlier.expireAfter());
    reportKernel();
  }

  @Override
  public void processElement(StreamRecord<Window> element) throws Exception {
    Window window = element.getValue();
    String key = window.key();
    long now = expiry.runningTime();
    LiveModel live = models.get(key);
    room.saw(window.samples().size(), live == null);
    if (live == null && !room.admitsKey()) {
      out.refuse(window);
      return;
    }
    KeyModel model = live != null ? live.model : factory.start(key);
    long incidents = out.incidentRecords();
    // Only an accepted sample starts a key or keeps it alive. So a flood of bad records leaves no
    // state, and a key whose shape has changed for good expires and starts afresh.
    if (!out.accept(model, window)) {
      return;
    }
    if (live == null) {
      live = new LiveModel(key, model);
      models.add(key, live);
      newKeys.inc();
      expiry.watch(key);
    }
    live.timestamp = out.acceptedAt();
    models.took(key, live, window.samples(), now, out.incidentRecords() > incidents);
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    watermark.advance(mark);
  }

  /** Flink calls this at the end of input and on a stop with drain, but not on a plain stop. */
  @Override
  public void endInput() throws Exception {
    for (String key : models.keys()) {
      LiveModel last = models.finish(key);
      if (last != null) {
        out.finish(last.model, last.timestamp);
      }
    }
    watermark.finish();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    models.flush();
    tally.snapshot();
    byte[] fingerprint = ModelFactory.fingerprint(settings);
    setups.update(
        List.of(new StoredSetup(fingerprint, expiry.runningTime(), expireAfter(), forgotten)));
  }

  @Override
  public void close() throws Exception {
    if (room != null) {
      room.close();
    }
    super.close();
  }

  /** The setup of the task that had run the longest, once the settings are known to fit it. */
  private StoredSetup earlierSetup() throws Exception {
    StoredSetup earlier = new StoredSetup(ModelFactory.fingerprint(settings), 0, 0, List.of());
    for (StoredSetup setup : setups.get()) {
      earlier = setup.runningTime() >= earlier.runningTime() ? setup : earlier;
    }
    try {
      ModelFactory.checkFits(earlier.fingerprint(), settings);
    } catch (UnusableInputException misfit) {
      throw new SuppressRestartsException(misfit);
    }
    return earlier;
  }

  private long expireAfter() {
    return settings.get(Setting.EXPIRE_AFTER).toMillis();
  }

  private void reportKernel() {
    String kernel = Kernel.best().name();
    boolean vector = kernel.equals("vector");
    tally.kernel(kernel);
    tally.metrics().gauge("vectorKernel", () -> vector ? 1 : 0);
    if (vector) {
      LOGGER.info("{}", Kernel.choice());
    } else {
      LOGGER.warn("{}", Kernel.choice());
    }
  }
}
