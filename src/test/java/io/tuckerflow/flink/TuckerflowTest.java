package io.tuckerflow.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tuckerflow.example.WatchServers;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Sample;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.runtime.partitioner.ForwardPartitioner;
import org.apache.flink.streaming.runtime.partitioner.KeyGroupStreamPartitioner;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TuckerflowTest {

  private static final Tuckerflow LEARNER = Tuckerflow.of(Settings.of(Preset.PAPER));

  @RegisterExtension
  static final MiniClusterExtension CLUSTER =
      new MiniClusterExtension(
          new MiniClusterResourceConfiguration.Builder()
              .setConfiguration(
                  Configuration.fromMap(
                      Map.of(
                          "jobmanager.bind-host", "127.0.0.1",
                          "taskmanager.bind-host", "127.0.0.1",
                          "rest.bind-address", "127.0.0.1",
                          "pipeline.generic-types", "false")))
              .build());

  private final StreamExecutionEnvironment job = new StreamExecutionEnvironment().setParallelism(4);

  /** With the type that Flink works out by itself. */
  private DataStream<Sample> source(int parallelism) {
    return job.fromSequence(0, 9)
        .setParallelism(parallelism)
        .map(i -> Sample.of("a", null, new double[] {i}))
        .setParallelism(parallelism);
  }

  @Test
  void exampleInTheDocsFindsThePlantedFault() throws Exception {
    String source =
        Files.readString(Path.of("src/test/java/io/tuckerflow/example/WatchServers.java"));
    assertThat(Path.of("docs/java-api.md"))
        .content()
        .contains(source.substring(source.indexOf("import ")));
    PrintStream terminal = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();

    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      WatchServers.main(new String[0]);
    } finally {
      System.setOut(terminal);
    }

    assertThat(printed.toString(UTF_8)).contains("web-1 at 9000: cpu");
  }

  @Test
  void samplesCrossTheNetworkOnceInOrderUnderTheirOwnSerializer() {
    LEARNER.learn(source(1).union(source(3))).features().print();

    StreamGraph graph = job.getStreamGraph();

    assertThat(graph.getStreamNodes().stream().flatMap(node -> node.getOutEdges().stream()))
        .filteredOn(edge -> !(edge.getPartitioner() instanceof ForwardPartitioner))
        .hasSize(2)
        .allSatisfy(
            edge -> {
              assertThat(edge.getPartitioner()).isInstanceOf(KeyGroupStreamPartitioner.class);
              assertThat(graph.getSourceVertex(edge).getTypeSerializerOut())
                  .isEqualTo(Tuckerflow.SAMPLE_TYPE.createSerializer(null));
            });
    assertThat(graph.getJobGraph().getVertices()).as("two sources, then one chain").hasSize(3);
  }

  @Test
  void twoLearnersInAJobHaveUidsOfTheirOwn() {
    DataStream<Sample> samples = source(1);
    LEARNER.learn(samples);
    LEARNER.withUid("second").learn(samples);

    assertThat(job.getStreamGraph().getStreamNodes())
        .extracting(node -> node.getTransformationUID())
        .containsAll(
            List.of("tuckerflow-window", "tuckerflow-learner", "second-window", "second-learner"));
  }

  @Test
  void batchModeIsRefused() {
    job.setRuntimeMode(RuntimeExecutionMode.BATCH);

    assertThatThrownBy(() -> LEARNER.learn(source(1))).hasMessageContaining("STREAMING");
  }
}
