package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tuckerflow.flink.Streams;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Sample;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.client.program.PackagedProgramUtils;
import org.apache.flink.client.program.StreamContextEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Calls {@link JobMain} as Flink's client does, for a cluster within this process. */
class SubmissionTest {

  private static final Settings MONITOR = Settings.of(Preset.MONITOR);
  private static final List<Sample> SAMPLES = Streams.samples(3, 600);

  @TempDir private Path folder;
  private Path input;
  private Path out;

  @BeforeEach
  void writeInput() throws IOException {
    input = Runs.write(folder.resolve("in.csv"), SAMPLES);
    out = folder.resolve("out");
  }

  private String[] arguments(String options) {
    return Runs.words("--input", input, "--output", out, options).toArray(String[]::new);
  }

  private static Configuration cluster(Map<String, String> overrides) {
    Map<String, String> settings = new HashMap<>();
    for (String address : FlinkCluster.ADDRESSES) {
      settings.put(address, "127.0.0.1");
    }
    settings.put("execution.target", "local");
    settings.put("execution.attached", "true");
    settings.put("execution.program-config.enabled", "false");
    settings.put("parallelism.default", "1");
    settings.putAll(overrides);
    return Configuration.fromMap(settings);
  }

  private void submit(String options, Map<String, String> settings) throws Exception {
    StreamContextEnvironment.setAsContext(
        new DefaultExecutorServiceLoader(),
        cluster(settings),
        getClass().getClassLoader(),
        /* enforceSingleJobExecution= */ false,
        /* suppressSysout= */ true);
    try {
      JobMain.main(arguments(options));
    } finally {
      StreamContextEnvironment.unsetAsContext();
    }
  }

  /** What {@code flink info} does. */
  private StreamGraph plan(String options) throws Exception {
    return plan(options, Map.of());
  }

  private StreamGraph plan(String options, Map<String, String> settings) throws Exception {
    try (PackagedProgram program =
        PackagedProgram.newBuilder()
            .setEntryPointClassName(JobMain.class.getName())
            .setArguments(arguments(options))
            .build()) {
      return (StreamGraph)
          PackagedProgramUtils.getPipelineFromProgram(program, cluster(settings), 1, true);
    }
  }

  @Test
  void onlyAJobThatRunsChangesTheFolder() throws Exception {
    plan("--key key");
    assertThatThrownBy(() -> submit("--key key", Map.of("execution.target", "none")))
        .hasMessageContaining("No ExecutorFactory");
    assertThat(out).doesNotExist();

    submit("--key key", Map.of());
    String described = Files.readString(out.resolve("run.json"));
    Runs.write(input, SAMPLES.subList(0, 100));
    plan("--key key --overwrite");
    assertThatThrownBy(() -> submit("--key key", Map.of())).hasMessageContaining("another run");

    assertThat(out.resolve("run.json")).hasContent(described).content().contains("summary");
    Runs.records(out).assertSameAs(Streams.expected(MONITOR, SAMPLES));

    submit("--key key --overwrite", Map.of());
    Runs.records(out).assertSameAs(Streams.expected(MONITOR, SAMPLES.subList(0, 100)));
  }

  @Test
  @Tag("slow")
  void onlyAJobThatRunsCreatesItsTopics() throws Exception {
    try (Broker broker = new Broker(folder)) {
      String options = "--key key --output " + broker.address("out");

      plan(options);
      try (var consumer = broker.consumer("read_committed")) {
        assertThat(consumer.listTopics().keySet()).noneMatch(topic -> topic.startsWith("out"));
      }

      submit(
          options,
          Map.of(
              "parallelism.default", "2",
              "execution.checkpointing.interval", "1 s",
              "restart-strategy.type", "none"));
      broker.records("out", Runs.STREAMS).assertSameAs(Streams.expected(MONITOR, SAMPLES));
    }
  }

  @Test
  @Tag("slow")
  void anIntervalThatWouldOutlastTransactionsIsShortenedWhereTheClusterAllows() throws Exception {
    try (Broker broker = new Broker(folder)) {
      for (boolean allowed : new boolean[] {true, false}) {
        Map<String, String> settings =
            Map.of(
                "execution.checkpointing.interval",
                "1 h",
                "execution.program-config.enabled",
                Boolean.toString(allowed));

        StreamGraph graph = plan("--key key --output " + broker.address("out"), settings);

        assertThat(graph.getCheckpointConfig().getCheckpointInterval())
            .isEqualTo(Duration.ofMinutes(allowed ? 5 : 60).toMillis());
      }
    }
  }

  @Test
  void aJobThatFailsBeforeItsFirstCheckpointLeavesTheFolderFree() throws Exception {
    Map<String, String> broken =
        Map.of(
            "tuckerflow.memory.models",
            "much",
            "execution.checkpointing.interval",
            "1 s",
            "restart-strategy.type",
            "none");

    assertThatThrownBy(() -> submit("--key key", broken)).hasStackTraceContaining("much");

    assertThat(out.resolve("run.json")).doesNotExist();
  }

  @Test
  void theReactiveSchedulerReadsAFileOnce() throws Exception {
    submit(
        "--key key",
        Map.of(
            "scheduler-mode", "reactive",
            "taskmanager.numberOfTaskSlots", "2",
            "execution.checkpointing.interval", "200 ms"));

    Runs.records(out).assertSameAs(Streams.expected(MONITOR, SAMPLES));
  }

  @Test
  void aNewJobsSourceAndSinksCanGrowAsFarAsItsLearner() throws Exception {
    assertThat(plan("--key key").getStreamNodes())
        .extracting(StreamNode::getMaxParallelism)
        .containsOnly(1, 720);
  }

  @Test
  void stateWithFlinksDefaultMaximumParallelismRestores() throws Exception {
    Runs.write(input, SAMPLES.subList(0, 300));
    Path state = folder.resolve("state");
    Runs.Result first =
        Runs.tuckerflow(
            "run --key key --flink-option pipeline.max-parallelism=128 --input",
            input,
            "--output",
            out,
            "--checkpoint-dir",
            state);
    assertThat(first.status()).as(first.err()).isZero();
    Path snapshot = checkpointIn(state);
    assertThat(maximaOf(snapshot)).contains(128, 720);
    Runs.write(input, SAMPLES);

    Path embedded = folder.resolve("embedded");
    Runs.Result second =
        Runs.tuckerflow(
            "run --key key --input", input, "--output", embedded, "--from-savepoint", snapshot);
    Map<String, String> shipped = new HashMap<>(FlinkCluster.SHIPPED);
    shipped.keySet().removeIf(key -> !key.startsWith("pipeline."));
    shipped.put("execution.state-recovery.path", snapshot.toUri().toString());
    submit("--key key", shipped);

    assertThat(second.status()).as(second.err()).isZero();
    assertThat(Runs.lines(embedded, "features")).hasSize(300);
    assertThat(Runs.lines(out, "features")).hasSize(600).doesNotHaveDuplicates();
  }

  private static Path checkpointIn(Path state) throws IOException {
    try (Stream<Path> children = Files.list(state)) {
      return children.filter(c -> Files.exists(c.resolve("_metadata"))).findAny().orElseThrow();
    }
  }

  private List<Integer> maximaOf(Path snapshot) throws IOException {
    try (var in = new DataInputStream(Files.newInputStream(snapshot.resolve("_metadata")))) {
      return Checkpoints.loadCheckpointMetadata(in, getClass().getClassLoader(), "" + snapshot)
          .getOperatorStates()
          .stream()
          .map(OperatorState::getMaxParallelism)
          .toList();
    }
  }
}
