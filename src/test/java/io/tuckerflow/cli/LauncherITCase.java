package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.PublicData;
import io.tuckerflow.flink.Streams;
import io.tuckerflow.format.record.RunFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherITCase {

  @TempDir private Path folder;

  @Test
  void worksThroughALinkBuildsOnceAndLoadsNoFlinkToGenerate() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("a link"), Spawned.LAUNCHER);
    try (Spawned first = new Spawned(folder, Map.of(), Runs.words(link, "--version"))) {
      assertThat(first.awaitExit(0)).containsPattern("Tuckerflow \\d");
    }
    List<String> command =
        Runs.words(link, "generate --samples 5 --output", Path.of("my samples.csv"));

    try (Spawned second = new Spawned(folder, Map.of("JAVA_OPTS", "-verbose:class"), command)) {
      assertThat(second.awaitExit(0))
          .contains("GenerateCommand")
          .doesNotContain("Building", "org.apache.flink");
    }
    assertThat(folder.resolve("my samples.csv")).content().hasLineCount(6);
  }

  @Test
  void mistakeIsAllThatAPipeCarries() throws Exception {
    String script =
        "\"$0\" --version >/dev/null 2>&1; \"$0\" run --input no.csv --output out 2>&1 | cat";
    List<String> command =
        List.of("bash", "-o", "pipefail", "-c", script, Spawned.LAUNCHER.toString());

    try (Spawned run = new Spawned(folder, Map.of("TUCKERFLOW_CACHE", "off"), command)) {
      assertThat(run.awaitExit(2)).contains("no.csv").hasLineCount(1);
    }
  }

  @Test
  void selfContainedJarRunsAndSaysHowToGetTheVectorKernel() throws Exception {
    Runs.write(folder.resolve("in.csv"), Streams.samples(2, 100));
    Path jar = Path.of("target/tuckerflow-all.jar").toAbsolutePath();
    List<String> command =
        Runs.words(Spawned.JAVA, "-jar", jar, "run --input in.csv --key key --output out");

    try (Spawned run = new Spawned(folder, Map.of(), command)) {
      assertThat(run.awaitExit(0))
          .contains("100 samples of 2 keys", "on the scalar kernel", "jdk.incubator.vector");
    }
  }

  @Test
  void serverMachineDatasetGivesEachRecordOnce() throws Exception {

    Path input = PublicData.file("monitoring/smd.csv.gz").toAbsolutePath();

    try (Spawned run =
        Spawned.tuckerflow(folder, "run --input", input, "--key host --label label --output out")) {
      assertThat(run.awaitExit(0)).contains("189,562 samples of 4 keys", "vector kernel");
    }

    RunFolder out = RunFolder.at(folder.resolve("out"));
    Map<String, Long> counts = new HashMap<>();
    out.features(f -> assertThat(counts.merge(f.key(), 1L, Long::sum)).isEqualTo(f.seq() + 1));
    assertThat(counts.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(189_562);
    Set<String> withCores = new HashSet<>();
    out.cores(core -> withCores.add(core.key()));
    assertThat(withCores).hasSize(4).isEqualTo(counts.keySet());
  }
}
