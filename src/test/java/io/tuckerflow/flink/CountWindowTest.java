package io.tuckerflow.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.flink.types.Window;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Sample;
import java.util.List;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CountWindowTest {

  private OneInputStreamOperatorTestHarness<Sample, Window> window;

  @BeforeEach
  void open() throws Exception {
    Settings settings = Settings.of(Preset.PAPER).with(Setting.BATCH_SIZE, 3);
    window = new OneInputStreamOperatorTestHarness<>(new CountWindow(settings));
    window.getEnvironment().getJobConfiguration().set(HeapBudget.WINDOWS, MemorySize.parse("4kb"));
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
    feed("abaaba");
    assertThat(fired()).containsExactly("aaa");

    window.endInput();
    assertThat(fired()).containsExactly("aaa", "bb", "a");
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
  void firesBeforeABarrier() throws Exception {
    feed("aab");
    window.prepareSnapshotPreBarrier(1);

    assertThat(fired()).containsExactly("aa", "b");
  }

  @Test
  void firesWhenItsMemoryIsFull() throws Exception {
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
