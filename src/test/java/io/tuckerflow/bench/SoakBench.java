package io.tuckerflow.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.flink.Tuckerflow;
import io.tuckerflow.flink.folder.FolderSink;
import io.tuckerflow.flink.folder.Rolling;
import io.tuckerflow.linalg.Matrices;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Sample;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.FileUtils;

/**
 * Twenty million samples of 100 keys, with a checkpoint each second and four forced failures. Fails
 * unless every record is committed once and every basis is orthonormal.
 */
public final class SoakBench {
  private static final int KEYS = 100;
  private static final int EACH = 200_000;
  private static final int FAILURES = 4;
  private static final int READINGS = 5;

  private static final AtomicInteger FAILED = new AtomicInteger();
  private static final AtomicLong REACHED = new AtomicLong();
  private static final AtomicLong CORES = new AtomicLong();
  private static final AtomicLong CROOKED = new AtomicLong();

  private SoakBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    Path output = Files.createTempDirectory("tuckerflow-");
    GeneratedJob job =
        GeneratedJob.of((long) KEYS * EACH, KEYS)
            .with("execution.checkpointing.interval", "1 s")
            .with("restart-strategy.type", "fixed-delay")
            .with("restart-strategy.fixed-delay.attempts", Integer.toString(FAILURES));
    try {
      job.run(samples -> build(job, samples, output), SoakBench::watch);
      requireEachOnce(output);
    } finally {
      FileUtils.deleteDirectory(output.toFile());
    }
    if (FAILED.get() != FAILURES || CROOKED.get() > 0) {
      throw new AssertionError(FAILED + " failures, and " + CROOKED + " bases not orthonormal.");
    }
    System.out.printf(
        Locale.ROOT,
        "After %d failures: %,d records, each once; %,d bases, all orthonormal to 1e-12.%n",
        FAILURES,
        job.samples(),
        CORES.get());
  }

  private static void build(GeneratedJob job, DataStream<Sample> samples, Path output) {
    Tuckerflow.Outputs outputs = Tuckerflow.of(job.settings()).learn(samples);
    var folder = new org.apache.flink.core.fs.Path(output.toUri());
    FolderSink.LineFormat<Long> lines =
        (json, number, out) -> out.write((number + "\n").getBytes(UTF_8));
    outputs
        .features()
        .map(SoakBench::number)
        .sinkTo(new FolderSink<>(folder, lines, Rolling.AT_EACH_CHECKPOINT));
    outputs.cores().map(SoakBench::check).sinkTo(new DiscardingSink<>());
  }

  /** A number of its own for each record; or, at set points, a failure. */
  private static long number(Features record) {
    REACHED.lazySet(record.seq());
    if (FAILED.get() < FAILURES && record.seq() == (2L * FAILED.get() + 1) * EACH / 10) {
      throw new IllegalStateException("Forced failure " + FAILED.incrementAndGet());
    }
    return Long.parseLong(record.key()) * EACH + record.seq();
  }

  private static long check(Core core) {
    try {
      Matrices.assertOrthonormal(Vectors.transposed(core.basis()));
    } catch (AssertionError crooked) {
      CROOKED.incrementAndGet();
    }
    return CORES.incrementAndGet();
  }

  private static void watch(StreamExecutionEnvironment flink) throws Exception {
    Path checkpoints =
        Path.of(
            URI.create(flink.getConfiguration().get(CheckpointingOptions.CHECKPOINTS_DIRECTORY)));
    CompletableFuture<?> end = flink.executeAsync().getJobExecutionResult();
    System.out.println("| Samples so far | Heap after a collection, MB | Last checkpoint, MB |");
    for (int reading = 1; reading <= READINGS && !end.isDone(); ) {
      TimeUnit.MILLISECONDS.sleep(50);
      if (REACHED.get() >= reading * EACH * 0.98 / READINGS) {
        System.gc();
        long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        System.out.printf(
            Locale.ROOT,
            "| %,d | %.0f | %.1f |%n",
            REACHED.get() * KEYS,
            heap / 1e6,
            largestFile(checkpoints) / 1e6);
        reading++;
      }
    }
    end.get();
  }

  /**
   * The heap backend writes a task's keyed state as one file. The job deletes files as this looks.
   */
  private static long largestFile(Path path) {
    File[] children = path.toFile().listFiles();
    return children == null
        ? path.toFile().length()
        : Stream.of(children).mapToLong(child -> largestFile(child.toPath())).max().orElse(0);
  }

  private static void requireEachOnce(Path output) throws IOException {
    BitSet seen = new BitSet();
    long count = 0;
    for (Path file : committed(output)) {
      try (Stream<String> lines = Files.lines(file)) {
        for (String line : (Iterable<String>) lines::iterator) {
          seen.set(Integer.parseInt(line));
          count++;
        }
      }
    }
    if (count != (long) KEYS * EACH || seen.nextClearBit(0) != count) {
      throw new AssertionError(count + " records, of which " + seen.cardinality() + " differ.");
    }
  }

  private static List<Path> committed(Path output) throws IOException {
    try (Stream<Path> files = Files.walk(output)) {
      return files.filter(file -> file.getFileName().toString().startsWith("part-")).toList();
    }
  }
}
