package io.tuckerflow.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.flink.metrics.HeapBudget;
import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Sample;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.runtime.io.network.partition.consumer.SingleInputGateBuilder;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.CollectorOutput;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CountWindowTest {

  private OneInputStreamOperatorTestHarness<Sample, Window> window;

  @BeforeEach
  void open() throws Exception {
    openWith("16mb");
  }

  private void openWith(String memory) throws Exception {
    window = new OneInputStreamOperatorTestHarness<>(new CountWindow(Settings.of(Preset.PAPER)));
    window.getEnvironment().getJobConfiguration().set(HeapBudget.WINDOWS, MemorySize.parse(memory));
    window.setup(RecordType.WINDOW.serializer());
    window.open();
  }

  @AfterEach
  void close() throws Exception {
    window.close();
  }

  private void feed(String keys) throws Exception {
    for (String key : keys.split("")) {
      window.processElement(Sample.of(key, null, new double[2]), 7);
    }
  }

  private List<String> fired() {
    return window.extractOutputValues().stream()
        .map(fired -> fired.key().repeat(fired.samples().size()))
        .toList();
  }

  @Test
  void firesAKeyWhenFullAndTheRestAtTheEndOfInput() throws Exception {
    feed("bcb" + "a".repeat(CountWindow.FULL + 1));
    assertThat(fired()).containsExactly("bb", "a".repeat(CountWindow.FULL));

    window.endInput();
    assertThat(fired()).endsWith("c", "a");
  }

  @Test
  void keysThatTakeTurnsDoNotFireAllAtOnce() throws Exception {
    for (int i = 0; i < 10_000; i++) {
      window.processElement(Sample.of("key-" + i % 20, null, new double[2]), 7);
      assertThat(window.getOutput().size()).isEqualTo((i + 1) / CountWindow.PACE);
    }
    assertThat(window.extractOutputValues().get(50).samples().size()).isBetween(190, 194);
  }

  @Test
  void firesSoonerWhileNoInputIsQueued() throws Exception {
    window.close();
    window = new OneInputStreamOperatorTestHarness<>(new CountWindow(Settings.of(Preset.PAPER)));
    window.getEnvironment().addInputs(List.of(new SingleInputGateBuilder().build()));
    window.setup(RecordType.WINDOW.serializer());
    window.open();
    feed("ab".repeat(CountWindow.EAGER_PACE));

    assertThat(fired()).containsExactly("aaaa", "bbbbbbbb");
  }

  @Test
  void firesWithinTheDelayEachTime() throws Exception {
    feed("a");
    window.setProcessingTime(400);
    feed("b");
    assertThat(fired()).isEmpty();
    window.setProcessingTime(600);
    assertThat(fired()).containsExactly("a", "b");

    feed("c");
    window.setProcessingTime(1200);
    assertThat(fired()).containsExactly("a", "b", "c");
  }

  @Test
  void aTaskThatIsBehindKeepsItsWindowsUntilTheInputPauses() throws Exception {
    window.close();
    List<Window> fired = new ArrayList<>();
    CountWindow operator = new CountWindow(Settings.of(Preset.PAPER));
    window = new OneInputStreamOperatorTestHarness<>(operator);
    window.setOutputCreator(
        serializer ->
            new CollectorOutput<>(new ArrayList<>()) {
              @Override
              public void collect(StreamRecord<Window> record) {
                fired.add(record.getValue());
                if (fired.size() == 1) {
                  takeTime(100);
                }
              }
            });
    window.open();
    for (int key = 0; key < CountWindow.PACE; key++) {
      window.processElement(Sample.of("key-" + key, null, new double[2]), 7);
    }

    window.setProcessingTime(600);
    assertThat(fired).hasSize(1);
    window.setProcessingTime(1200);
    assertThat(fired).hasSize(CountWindow.PACE);
  }

  private void takeTime(long millis) {
    try {
      window.getProcessingTimeService().advance(millis);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  @Test
  void firesBeforeABarrier() throws Exception {
    feed("aab");
    window.prepareSnapshotPreBarrier(1);

    assertThat(fired()).containsExactly("aa", "b");
  }

  @Test
  void firesWhenItsMemoryIsFull() throws Exception {
    window.close();
    openWith("4kb");
    feed("abcdefghijklmnopqrstuvwxyz");

    assertThat(fired()).hasSizeBetween(10, 25);
  }

  @Test
  void watermarkDoesNotOvertakeSamples() throws Exception {
    feed("a");
    window.processWatermark(9);
    assertThat(window.getOutput()).isEmpty();

    window.setProcessingTime(600);
    assertThat(window.getOutput()).hasSize(2).last().isEqualTo(new Watermark(9));
    assertThat(window.extractOutputValues().get(0).timestamps()).startsWith(7);
  }
}
