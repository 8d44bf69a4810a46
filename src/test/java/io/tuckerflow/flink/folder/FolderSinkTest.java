package io.tuckerflow.flink.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.mocks.MockCommitRequest;
import org.apache.flink.connector.file.sink.FileSinkCommittable;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessageTypeInfo;
import org.apache.flink.streaming.api.connector.sink2.CommittableWithLineage;
import org.apache.flink.streaming.runtime.operators.sink.SinkWriterOperatorFactory;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderSinkTest {

  private static final Rolling HOURLY = new Rolling(Duration.ofHours(1), 1 << 20);

  @TempDir private Path folder;
  private long checkpoints;

  /** A writer's task, whose checkpoints are committed at once. */
  private final class Task implements AutoCloseable {
    private final FolderSink<String> sink;
    private final OneInputStreamOperatorTestHarness<String, CommittableMessage<FileSinkCommittable>>
        harness;

    Task(Path to, Rolling rolling, OperatorSubtaskState... state) throws Exception {
      sink =
          new FolderSink<>(
              new org.apache.flink.core.fs.Path(to.toUri()),
              (json, text, out) -> out.write(text.getBytes(UTF_8)),
              rolling);
      harness = new OneInputStreamOperatorTestHarness<>(new SinkWriterOperatorFactory<>(sink));
      harness.setup(
          CommittableMessageTypeInfo.of(sink::getCommittableSerializer)
              .createSerializer(new SerializerConfigImpl()));
      if (state.length > 0) {
        harness.initializeState(state[0]);
      }
      harness.open();
    }

    OperatorSubtaskState writeAndCheckpoint(String... texts) throws Exception {
      for (String text : texts) {
        harness.processElement(text, 0);
      }
      harness.prepareSnapshotPreBarrier(++checkpoints);
      OperatorSubtaskState state = harness.snapshot(checkpoints, 0);
      try (Committer<FileSinkCommittable> committer = sink.createCommitter(null)) {
        for (var message : harness.extractOutputValues()) {
          if (message instanceof CommittableWithLineage<FileSinkCommittable> file) {
            committer.commit(List.of(new MockCommitRequest<>(file.getCommittable())));
          }
        }
      }
      harness.getOutput().clear();
      return state;
    }

    @Override
    public void close() throws Exception {
      harness.close();
    }
  }

  private static List<String> visible(Path folder) throws IOException {
    List<String> contents = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        if (!Files.isHidden(file)) {
          contents.add(Files.readString(file));
        }
      }
    }
    return contents;
  }

  @Test
  void aFileOutlastsCheckpointsUntilItIsLargeEnough() throws Exception {
    try (Task task = new Task(folder, new Rolling(Duration.ofHours(1), 3))) {
      for (String text : "abcdefg".split("")) {
        task.writeAndCheckpoint(text);
      }
    }
    assertThat(visible(folder)).containsExactly("abc", "def");
  }

  @Test
  void aFileEndsWhenItIsOldEnoughThoughNothingMoreComes() throws Exception {
    try (Task task = new Task(folder, new Rolling(Duration.ofMillis(200), 1 << 20))) {
      task.writeAndCheckpoint("a");
      Thread.sleep(200);
      task.writeAndCheckpoint();
    }
    assertThat(visible(folder)).containsExactly("a");
  }

  @Test
  void aRestoreCommitsWhatItsCheckpointCoversAndMayBeRepeated() throws Exception {
    OperatorSubtaskState state;
    try (Task crashed = new Task(folder, HOURLY)) {
      state = crashed.writeAndCheckpoint("a", "b");
      crashed.writeAndCheckpoint("lost");
    }
    try (Task resumed = new Task(folder, Rolling.AT_EACH_CHECKPOINT, state)) {
      resumed.writeAndCheckpoint("c");
    }
    try (Task again = new Task(folder, HOURLY, state)) {
      again.writeAndCheckpoint();
    }
    assertThat(visible(folder)).containsExactly("ab", "c");
  }

  @Test
  void aCopyOfTheJobElsewhereLeavesTheOriginalsFileAlone() throws Exception {
    Path blue = folder.resolve("blue");
    Path green = folder.resolve("green");
    try (Task original = new Task(blue, new Rolling(Duration.ofHours(1), 3))) {
      OperatorSubtaskState state = original.writeAndCheckpoint("a");
      original.writeAndCheckpoint("b");
      try (Task copy = new Task(green, Rolling.AT_EACH_CHECKPOINT, state)) {
        copy.writeAndCheckpoint("b");
      }
      original.writeAndCheckpoint("c");
    }
    assertThat(visible(blue)).containsExactly("abc");
    assertThat(visible(green)).containsExactly("b");
  }

  @Test
  void theKeptSampleIsReadAndALaterVersionRefused() throws IOException {
    byte[] kept = Files.readAllBytes(Path.of("src/test/resources/state/v3/open-file.bin"));
    OpenFile.Serializer serializer = new OpenFile.Serializer();

    OpenFile file = SimpleVersionedSerialization.readVersionAndDeSerialize(serializer, kept);

    assertThat(file.path()).isEqualTo("file:/out/features/20260131T120000.000Z-0.jsonl");
    assertThat(file.progress()).containsExactly(1, 2, 3);
    assertThat(SimpleVersionedSerialization.writeVersionAndSerialize(serializer, file))
        .isEqualTo(kept);
    assertThatThrownBy(() -> serializer.deserialize(104, kept)).hasMessageContaining("later");
  }
}
