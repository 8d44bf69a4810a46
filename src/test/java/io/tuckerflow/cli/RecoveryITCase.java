package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.flink.Streams;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecoveryITCase {

  private static final int SAMPLES = 300_000;

  /** Sends each sample's model through the backend, which also keeps the run from ending early. */
  private static final String SLOWLY = "--max-delay 0 --flink-option tuckerflow.memory.models=1";

  @TempDir private Path folder;

  private Spawned run(String options) throws IOException {
    return Spawned.tuckerflow(
        folder,
        "run --input in.csv --key key --output out --checkpoint-dir state",
        "--checkpoint-interval 200ms " + options);
  }

  private int committed() throws IOException {
    return Runs.lines(folder.resolve("out"), "features").size();
  }

  private void awaitMoreThan(int samples, Spawned run) throws IOException {
    run.await("more records", Duration.ofMillis(100), () -> committed() > samples);
  }

  private long checkpoint() throws IOException {
    Path state = Files.createDirectories(folder.resolve("state"));
    try (var children = Files.newDirectoryStream(state, "chk-*")) {
      long newest = 0;
      for (Path child : children) {
        newest = Math.max(newest, Long.parseLong(child.getFileName().toString().substring(4)));
      }
      return newest;
    }
  }

  private void awaitCheckpoints(Spawned run) throws IOException {
    long before = checkpoint();
    run.await("checkpoints", Duration.ofMillis(50), () -> checkpoint() > before + 5);
  }

  @Test
  @Tag("slow")
  void filesThatOutlastCheckpointsAreFewAndHaveEachRecordOnce() throws Exception {
    List<Sample> samples = Streams.samples(7, SAMPLES);
    Path in = Runs.write(folder.resolve("in.csv"), samples);
    Path out = folder.resolve("out");
    String job =
        "run --input in.csv --key key --output out --checkpoint-dir state --roll-after 1h"
            + " --checkpoint-interval 100ms --flink-option taskmanager.memory.segment-size=4kb";

    try (Spawned killed = Spawned.mainOnThisKernel(folder, job, SLOWLY, "--parallelism 3")) {
      awaitCheckpoints(killed);
    }
    assertThat(committed()).isZero();
    assertThat(Runs.tuckerflow("run --key key --input", in, "--output", out).err())
        .contains("holds another run");
    try (Spawned stopped = Spawned.mainOnThisKernel(folder, job, SLOWLY, "--parallelism 2")) {
      awaitCheckpoints(stopped);
      assertThat(stopped.interrupt().awaitExit(143)).contains("stay in hidden files");
    }
    assertThat(committed()).as("what the crash left").isPositive();
    try (Spawned last = Spawned.mainOnThisKernel(folder, job)) {
      last.awaitExit(0);
    }

    assertThat(Runs.files(out, "features")).hasSizeBetween(3, 3 + 2 + 1);
    Runs.records(out).assertSameAs(Streams.expected(Settings.of(Preset.MONITOR), samples));
  }

  @ParameterizedTest
  @CsvSource({"heap, rocksdb", "rocksdb, heap"})
  void crashThenStopThenRescaleChangeNoRecord(String backend, String other) throws Exception {
    List<Sample> samples = Streams.samples(7, SAMPLES);
    Runs.write(folder.resolve("in.csv"), samples);

    try (Spawned killed = run(SLOWLY + " --state-backend " + backend)) {
      awaitMoreThan(3000, killed);
    }
    try (Spawned stopped = run(SLOWLY + " --parallelism 2 --state-backend " + backend)) {
      awaitMoreThan(committed() + 5000, stopped);
      assertThat(
              Runs.tuckerflow(
                      "run --key key --input",
                      folder.resolve("in.csv"),
                      "--overwrite --output",
                      folder.resolve("out"))
                  .err())
          .contains("Another run is using --output");
      assertThat(stopped.interrupt().awaitExit(143)).contains("state/chk-", "state/savepoint-");
    }
    assertThat(Runs.runJson(folder.resolve("out")).at("/summary/samples").asInt())
        .isEqualTo(committed())
        .isLessThan(SAMPLES);
    try (Spawned last = run("--parallelism 3 --state-backend " + other)) {
      assertThat(last.awaitExit(0)).contains("300,000 samples of 7 keys", "vector kernel");
    }

    Path out = folder.resolve("out");
    Runs.records(out).assertSameAs(Streams.expected(Settings.of(Preset.MONITOR), samples));
    try (var files = Files.list(out.resolve("features"))) {
      assertThat(files).as("no hidden file is left").hasSameSizeAs(Runs.files(out, "features"));
    }
  }
}
