package io.tuckerflow.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Rarity;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.model.Recording;
import io.tuckerflow.records.ChangingColumns;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Origin;
import io.tuckerflow.records.Sample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyedLearnerTest {

  private static final Settings PAPER = Settings.of(Preset.PAPER);
  private static final Settings EXPIRING = PAPER.with(Setting.EXPIRE_AFTER, Duration.ofSeconds(1));

  private static List<Sample> one(String key, double... values) {
    return List.of(Sample.of(key, null, values));
  }

  private static List<Long> seqs(LearnerHarness learner) {
    return learner.extractOutputValues().stream().map(Features::seq).toList();
  }

  private static OperatorSubtaskState after(LearnerHarness learner, List<Sample> samples)
      throws Exception {
    try (learner) {
      learner.feed(samples);
      return learner.savepoint();
    }
  }

  @ParameterizedTest
  @EnumSource(Preset.class)
  void restoresChangeNoRecord(Preset preset) throws Exception {
    Settings settings =
        Settings.of(preset)
            .with(Setting.PHASE1_STEPS, 4)
            .with(Setting.PHASE1_BATCH_SIZE, 10)
            .with(Setting.BATCH_SIZE, 10)
            .with(Setting.HOLDOUT_EVERY, 5)
            .with(Setting.CORE_EVERY, 7);
    List<Sample> samples = Streams.samples(2, 6000);
    // For each key: in Phase I, at the change of phase, in mid-batch, in Phase II, and warm.
    int[] cuts = {0, 2 * 24, 2 * 49, 2 * 53, 2 * 149, 5001, samples.size()};
    Streams.Records records = new Streams.Records();
    OperatorSubtaskState state = null;

    for (int i = 1; i < cuts.length; i++) {
      try (LearnerHarness learner =
          new LearnerHarness(settings).onRocksDb(i % 2 == 0).start(state)) {
        learner.feed(samples.subList(cuts[i - 1], cuts[i]));
        state = learner.savepoint();
        learner.drainInto(records);
      }
    }
    // The last cores are for keys that this task has only restored.
    try (LearnerHarness learner = new LearnerHarness(settings).start(state)) {
      learner.endInput();
      learner.drainInto(records).assertSameAs(Streams.expected(settings, samples));
    }
  }

  @Test
  void eachRecordOfAWindowHasItsSamplesTimestamp() throws Exception {
    List<Sample> samples = new ArrayList<>(Streams.samples(1, 200));
    samples.set(120, Sample.of("key-0", null, new double[1]));
    long[] timestamps = LongStream.range(0, 200).toArray();
    Settings settings =
        Settings.of(Preset.MONITOR).with(Setting.HOLDOUT_EVERY, 0).with(Setting.CORE_EVERY, 1);
    try (LearnerHarness learner = new LearnerHarness(settings).start(null)) {
      learner.processElement(new StreamRecord<>(new Window("key-0", samples, timestamps)));

      assertThat(learner.extractOutputStreamRecords().stream().map(StreamRecord::getTimestamp))
          .containsExactlyElementsOf(
              LongStream.of(timestamps).filter(t -> t != 120).boxed().toList());
      assertThat(
              learner.getSideOutput(LearnerOutput.REJECTS).stream().map(StreamRecord::getTimestamp))
          .containsExactly(120L);
      assertThat(
              learner.getSideOutput(LearnerOutput.CORES).stream().map(StreamRecord::getTimestamp))
          .containsExactly(49L, 99L, 150L);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void evictionChangesNoRecord(boolean rocksDb) throws Exception {
    Settings settings = Settings.of(Preset.MONITOR);
    List<Sample> samples = Streams.samples(3, 4000);

    try (LearnerHarness learner =
        new LearnerHarness(settings).onRocksDb(rocksDb).withRoomForOneModel().start(null)) {
      learner.feed(samples);
      if (!rocksDb) {
        assertThat(learner.numKeyedStateEntries())
            .as("three models, evicted before any snapshot, and their journals")
            .isBetween(3, 6);
      }
      learner.endInput();
      learner.drainInto(new Streams.Records()).assertSameAs(Streams.expected(settings, samples));
    }
  }

  /** A key with one sample of each of its last rows in the journal. */
  private static OperatorSubtaskState journalled(Settings settings, List<Sample> samples, int last)
      throws Exception {
    try (LearnerHarness learner = new LearnerHarness(settings).start(null)) {
      learner.feed(samples.subList(0, samples.size() - last));
      learner.savepoint();
      for (Sample sample : samples.subList(samples.size() - last, samples.size())) {
        learner.feed(List.of(sample));
        learner.savepoint();
      }
      assertThat(learner.numKeyedStateEntries()).as("a model and its journal").isEqualTo(2);
      return learner.savepoint();
    }
  }

  private static List<Incident> incidents(LearnerHarness learner) {
    Queue<StreamRecord<Incident>> records = learner.getSideOutput(LearnerOutput.INCIDENTS);
    return records == null ? List.of() : records.stream().map(StreamRecord::getValue).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aJournalRestoresToTheLastBit(boolean rocksDb) throws Exception {
    Settings settings = Settings.of(Preset.MONITOR);
    List<Sample> samples = Streams.samples(1, 1500);
    OperatorSubtaskState state = journalled(settings, samples.subList(0, 1000), 60);
    try (LearnerHarness learner = new LearnerHarness(settings).onRocksDb(rocksDb).start(state)) {
      learner.feed(samples.subList(1000, 1500));
      assertThat(learner.extractOutputValues())
          .usingRecursiveComparison()
          .isEqualTo(Recording.of(settings, samples).features.subList(1000, 1500));
    }
  }

  @Test
  void aJournalKeepsTheNamesThatMatter() throws Exception {
    Settings settings = Settings.of(Preset.MONITOR);
    List<String> usual = new ChangingColumns(List.of("a", "b", "c"));
    Map<Integer, List<String>> unusual =
        Map.of(
            950, new ChangingColumns(List.of("a", "b", "d")),
            990, List.of("b", "a", "c"),
            995, List.of("a", "b", "e"));
    Random random = new Random(1);
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < 1200; i++) {
      List<String> names = unusual.getOrDefault(i, usual);
      samples.add(
          new Sample(
              "k", null, random.doubles(3).toArray(), names, "label", Origin.inFile("in", i)));
    }
    OperatorSubtaskState state = journalled(settings, samples.subList(0, 1000), 60);
    try (LearnerHarness learner = new LearnerHarness(settings).start(state)) {
      learner.feed(samples.subList(1000, 1200));
      assertThat(learner.extractOutputValues())
          .usingRecursiveComparison()
          .isEqualTo(Recording.of(settings, samples).features.subList(1000, 1200));
    }
  }

  @Test
  void aKeyThatHasWaitedLongestDoesNotEvictOneWhoseTurnComesSooner() throws Exception {
    try (LearnerHarness learner =
        new LearnerHarness(Settings.of(Preset.MONITOR)).withRoomFor("8kb").start(null)) {
      long time = 0;
      for (String key : "abcdabcd".split("")) {
        learner.setProcessingTime(time += 1000);
        learner.feed(List.of(Sample.of(key, null, new double[] {1, 2})));
      }
      assertThat(
              learner
                  .getOperator()
                  .<String>getKeyedStateBackend()
                  .getKeys("model", VoidNamespace.INSTANCE))
          .as("those that have left the cache")
          .contains("d")
          .doesNotContain("a");
    }
  }

  @Test
  void anIncidentThatOtherSettingsFindInAJournalFiresOnceAndEndsWithItsKey() throws Exception {
    List<Sample> samples = Streams.samples(1, 1002);
    samples.get(995).values()[0] += 15;
    Settings monitor = Settings.of(Preset.MONITOR);
    Settings deaf = monitor.with(Setting.FALSE_INCIDENT_EVERY, Rarity.ofSamples(Long.MAX_VALUE));
    OperatorSubtaskState state = journalled(deaf, samples.subList(0, 1000), 10);
    try (LearnerHarness learner = new LearnerHarness(monitor).start(state)) {
      learner.feed(samples.subList(1000, 1001));
      assertThat(incidents(learner)).singleElement().matches(Incident::isFiring);
      state = learner.savepoint();
    }
    try (LearnerHarness learner = new LearnerHarness(monitor, "key-0").start(state)) {
      assertThat(incidents(learner))
          .singleElement()
          .matches(incident -> incident.end().resolution() == Incident.Resolution.ADAPTED);
    }
  }

  @Test
  void lastCoreComesOnceForEachKeyUntilItHasMoreSamples() throws Exception {
    OperatorSubtaskState finished;
    try (LearnerHarness learner = new LearnerHarness(PAPER).start(null)) {
      learner.feed(Streams.samples(2, 40));
      learner.endInput();
      finished = learner.savepoint();
    }

    try (LearnerHarness learner = new LearnerHarness(PAPER).start(finished)) {
      learner.feed(Streams.samples(1, 1));
      learner.endInput();
      assertThat(learner.drainInto(new Streams.Records()).lines())
          .containsOnlyKeys("features of key-0", "cores of key-0");
    }
  }

  @Test
  void lastCoreHasItsKeysTimestampUnlessThatIsLate() throws Exception {
    OperatorSubtaskState state;
    try (LearnerHarness learner = new LearnerHarness(PAPER).start(null)) {
      for (long timestamp : new long[] {10, 30, 40}) {
        String key = "at-" + timestamp;
        learner.processElement(new Window(key, one(key, 1, 2), new long[] {timestamp}), 0);
      }
      state = learner.savepoint();
    }

    try (LearnerHarness learner = new LearnerHarness(PAPER).start(state)) {
      learner.processWatermark(20);
      learner.processWatermark(Long.MAX_VALUE);
      assertThat(learner.getOutput()).containsExactly(new Watermark(20));
      learner.endInput();

      assertThat(learner.getOutput()).endsWith(Watermark.MAX_WATERMARK);
      assertThat(
              learner.getSideOutput(LearnerOutput.CORES).stream().map(StreamRecord::getTimestamp))
          .containsExactly(21L, 30L, 40L);
    }
  }

  @Test
  void settingsThatDoNotFitEndTheJobBeforeAnySample() throws Exception {
    OperatorSubtaskState state = after(new LearnerHarness(PAPER).start(null), one("a", 1, 2));

    try (LearnerHarness learner = new LearnerHarness(PAPER.with(Setting.ORDER, 4))) {
      assertThatThrownBy(() -> learner.start(state))
          .isInstanceOf(SuppressRestartsException.class)
          .cause()
          .hasMessageContaining("--order");
    }
  }

  @Test
  void harmlessChangesApply() throws Exception {
    Settings monitor = Settings.of(Preset.MONITOR);
    OperatorSubtaskState state = after(new LearnerHarness(monitor).start(null), one("a", 1, 2));

    try (LearnerHarness learner =
        new LearnerHarness(monitor.with(Setting.ALERT_RATE, 0.01)).start(state)) {
      learner.feed(one("a", 1, 2));
      assertThat(seqs(learner)).containsExactly(1L);
    }
  }

  @Test
  void rejectsAloneLeaveNoState() throws Exception {
    try (LearnerHarness learner = new LearnerHarness(EXPIRING).start(null)) {
      learner.feed(one("a", 1, Double.POSITIVE_INFINITY));
      learner.savepoint();

      assertThat(learner.getSideOutput(LearnerOutput.REJECTS)).hasSize(1);
      assertThat(learner.numKeyedStateEntries()).isZero();
      assertThat(learner.numProcessingTimeTimers()).isZero();
    }
  }

  @Test
  void idleKeyExpiresWithItsTimerAndThenTakesANewShape() throws Exception {
    try (LearnerHarness learner = new LearnerHarness(EXPIRING).start(null)) {
      learner.feed(one("a", 1, 2));
      learner.setProcessingTime(900);
      learner.feed(one("a", 1, 2));
      learner.savepoint();
      learner.setProcessingTime(1800);
      learner.feed(one("a", 1, 2, 3));
      assertThat(learner.numKeyedStateEntries()).isOne();

      learner.setProcessingTime(1901);
      learner.savepoint();
      assertThat(learner.numKeyedStateEntries()).isZero();
      assertThat(learner.numProcessingTimeTimers()).isZero();

      learner.feed(one("a", 1, 2, 3));
      assertThat(seqs(learner)).containsExactly(0L, 1L, 0L);
    }
  }

  @Test
  void newKeyIsRefusedWhileTheHeapIsFullAlsoAfterARestore() throws Exception {
    OperatorSubtaskState state;
    try (LearnerHarness learner = new LearnerHarness(EXPIRING).withRoomForOneKey().start(null)) {
      learner.feed(Streams.samples(2, 4));
      assertThat(seqs(learner)).containsExactly(0L, 1L);
      assertThat(learner.getSideOutput(LearnerOutput.REJECTS))
          .map(reject -> reject.getValue().key() + " " + reject.getValue().reason().code())
          .containsExactly("key-1 too_many_keys", "key-1 too_many_keys");
      state = learner.savepoint();
    }

    try (LearnerHarness learner = new LearnerHarness(EXPIRING).withRoomForOneKey().start(state)) {
      learner.feed(one("refused", 1, 2));
      learner.feed(Streams.samples(1, 1));
      learner.savepoint();
      learner.setProcessingTime(1001);
      learner.feed(one("after the expiry", 1, 2));
      assertThat(learner.extractOutputValues())
          .map(Features::key)
          .containsExactly("key-0", "after the expiry");
    }
  }

  @Test
  void keysOnDiskAreNotLimited() throws Exception {
    try (LearnerHarness learner =
        new LearnerHarness(PAPER)
            .onRocksDb(true)
            .withRoomForOneKey()
            .withRoomForOneModel()
            .start(null)) {
      learner.feed(Streams.samples(3, 3));
      assertThat(seqs(learner)).hasSize(3);
    }
  }

  @Test
  void keyThatWouldOutgrowTheHeapIsRejectedAtItsFirstSample() throws Exception {
    Settings hoarding = PAPER.with(Setting.CORE_SAMPLES, 100_000);
    try (LearnerHarness learner = new LearnerHarness(hoarding).start(null)) {
      learner.feed(one("wide", new double[200_000]));
      assertThat(learner.getSideOutput(LearnerOutput.REJECTS))
          .map(reject -> reject.getValue().message())
          .singleElement(InstanceOfAssertFactories.STRING)
          .startsWith("A key of 200,000 columns needs at least");
    }
  }

  @Test
  void anOutageIsNotIdleness() throws Exception {
    OperatorSubtaskState state;
    try (LearnerHarness learner = new LearnerHarness(EXPIRING).start(null)) {
      learner.feed(one("a", 1, 2));
      learner.setProcessingTime(600);
      state = learner.savepoint();
    }

    try (LearnerHarness learner = new LearnerHarness(EXPIRING)) {
      learner.setProcessingTime(1_000_000);
      learner.start(state).setProcessingTime(1_000_300);
      assertThat(learner.numKeyedStateEntries()).isOne();
      learner.setProcessingTime(1_000_401);
      assertThat(learner.numKeyedStateEntries()).isZero();
    }
  }

  @Test
  void expiryCanBeTurnedOnAndOffAtARestore() throws Exception {
    OperatorSubtaskState without = after(new LearnerHarness(PAPER).start(null), one("a", 1, 2));
    OperatorSubtaskState with = after(new LearnerHarness(EXPIRING).start(null), one("a", 1, 2));

    try (LearnerHarness turnedOn = new LearnerHarness(EXPIRING).start(without);
        LearnerHarness turnedOff = new LearnerHarness(PAPER).start(with)) {
      turnedOn.setProcessingTime(1001);
      turnedOff.setProcessingTime(1001);

      assertThat(turnedOn.numKeyedStateEntries()).isZero();
      assertThat(turnedOff.numKeyedStateEntries()).isOne();
      assertThat(turnedOff.numProcessingTimeTimers()).isZero();
    }
  }

  @Test
  void keyIsForgottenOnlyOnce() throws Exception {
    OperatorSubtaskState narrow = after(new LearnerHarness(PAPER).start(null), one("a", 1, 2));
    OperatorSubtaskState wide =
        after(new LearnerHarness(PAPER, "a").start(narrow), one("a", 1, 2, 3));

    try (LearnerHarness learner = new LearnerHarness(PAPER, "a").start(wide)) {
      learner.feed(one("a", 1, 2, 3));
      assertThat(seqs(learner)).containsExactly(1L);
    }
  }
}
