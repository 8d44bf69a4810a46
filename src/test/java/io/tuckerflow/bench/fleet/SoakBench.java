package io.tuckerflow.bench.fleet;

import static io.tuckerflow.bench.fleet.SoakInput.FAILURES;
import static io.tuckerflow.bench.fleet.SoakInput.FAULT_EVERY;
import static io.tuckerflow.bench.fleet.SoakInput.HOSTS;
import static io.tuckerflow.bench.fleet.SoakInput.TICKS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tuckerflow.flink.connect.FolderDestination;
import io.tuckerflow.flink.metrics.Totals;
import io.tuckerflow.flink.run.EmbeddedRun;
import io.tuckerflow.flink.run.EmbeddedSetup;
import io.tuckerflow.flink.run.Job;
import io.tuckerflow.flink.run.RunWatcher;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.linalg.Matrices;
import io.tuckerflow.linalg.Vectors;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/**
 * The job of {@code run} on a {@link SoakInput}, with a checkpoint each second. Fails unless every
 * record is committed once, every basis is orthonormal, and heap and state stop growing.
 */
public final class SoakBench implements RunWatcher {
  private static final int READINGS = 5;

  /** A reading may be this much above the second, by which time a key has its daily cycle. */
  private static final double SLACK = 1.5;

  private static final ObjectMapper JSON = new ObjectMapper();

  private record Reading(long heap, long checkpoint) {}

  private final Path work;
  private final List<Reading> readings = new ArrayList<>();

  private SoakBench(Path work) {
    this.work = work;
  }

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    Path work = Files.createTempDirectory("tuckerflow-");
    try {
      new SoakBench(work).run();
    } finally {
      FileUtils.deleteDirectory(work.toFile());
    }
  }

  private void run() throws Exception {
    var out = new FolderDestination(work.resolve("out").toString());
    System.out.println("| Samples so far | Heap after a collection, MB | Last checkpoint, MB |");
    EmbeddedRun.run(
        new Job(
            new SoakInput(), Settings.of(Preset.MONITOR), List.of(), out, false, null, List.of()),
        new EmbeddedSetup(1, work.resolve("state"), Duration.ofSeconds(1), false, null, Map.of()),
        this);
    assertThat(SoakInput.FAILED).hasValue(FAILURES);
    requireEachSampleOnce();
    read("rejects", reject -> assertThat(reject).isNull());
    read(
        "cores",
        core ->
            Matrices.assertOrthonormal(
                Vectors.transposed(JSON.convertValue(core.get("basis"), double[][].class))));
    List<String> incidents = new ArrayList<>();
    read("incidents", each -> incidents.add(each.get("status").asText() + each.get("id")));
    long fired = incidents.stream().filter(each -> each.startsWith("firing")).count();
    int planted = HOSTS * (TICKS / FAULT_EVERY);
    System.out.printf(
        Locale.ROOT,
        "After %d failures: %,d samples, each once; %d incidents for %d planted faults.%n",
        FAILURES,
        HOSTS * TICKS,
        fired,
        planted);
    assertThat(incidents).doesNotHaveDuplicates().hasSizeGreaterThanOrEqualTo(planted);
    assertThat(readings).hasSize(READINGS);
    for (Reading later : readings.subList(2, READINGS)) {
      assertThat((double) later.heap).isLessThan(SLACK * readings.get(1).heap);
      assertThat((double) later.checkpoint).isLessThan(SLACK * readings.get(1).checkpoint);
    }
  }

  @Override
  public void progress(Totals totals) {
    long tick = SoakInput.REACHED.get();
    if (readings.size() < READINGS && tick >= (readings.size() + 1) * TICKS * 0.95 / READINGS) {
      Reading now = new Reading(Heap.inUse(), largestCheckpoint());
      readings.add(now);
      System.out.printf(
          Locale.ROOT,
          "| %,d | %.0f | %.1f |%n",
          tick * HOSTS,
          now.heap / 1e6,
          now.checkpoint / 1e6);
    }
  }

  @Override
  public void note(String sentence) {}

  @Override
  public boolean wantsStop() {
    return false;
  }

  /** One may be half written, and the job deletes files as this looks. */
  private long largestCheckpoint() {
    return children(work.resolve("state").toFile())
        .filter(folder -> folder.getName().startsWith("chk-"))
        .mapToLong(folder -> children(folder).mapToLong(File::length).sum())
        .max()
        .orElseThrow();
  }

  private static Stream<File> children(File folder) {
    return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of);
  }

  private void requireEachSampleOnce() throws IOException {
    BitSet seen = new BitSet();
    read(
        "features",
        record -> {
          int host = Integer.parseInt(record.get("key").asText().substring("host-".length()));
          int place = host * TICKS + record.get("seq").asInt();
          assertThat(seen.get(place)).as("seen before").isFalse();
          seen.set(place);
        });
    assertThat(seen.nextClearBit(0)).isEqualTo(HOSTS * TICKS).isEqualTo(seen.cardinality());
  }

  private void read(String stream, Consumer<JsonNode> each) throws IOException {
    for (File file : children(work.resolve("out").resolve(stream).toFile()).toList()) {
      try (var records = JSON.readerFor(JsonNode.class).<JsonNode>readValues(file)) {
        records.forEachRemaining(each);
      }
    }
  }
}
