package io.tuckerflow.bench.fleet;

import io.tuckerflow.flink.Tuckerflow;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Sample;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/**
 * Keys of which few fit in the heap, on RocksDB with a checkpoint every 10 s. They are warmed one
 * after another, and timed while they take turns.
 */
final class SmallHeap {
  private static final int KEYS = 10_000;
  private static final int WARM = 1500;
  private static final int TURNS = 100;
  private static final Hosts HOSTS = new Hosts();

  private static volatile long warmAt;
  private static volatile long doneAt;

  private SmallHeap() {}

  static void row(Path work, int runs) throws Exception {
    Build release = Build.firstRelease();
    Comparison row =
        new Comparison("10,000 keys in turn in a 1 GB heap, samples a second", "The first release");
    for (int run = 0; run < runs; run++) {
      row.add(measure(Build.CURRENT, work), measure(release, work));
    }
    row.print();
  }

  private static double measure(Build build, Path work) throws Exception {
    return build
        .measure("-Xmx1g -Djava.io.tmpdir=" + work, SmallHeap.class, build.folder(), KEYS)[0];
  }

  /** Takes the checkout and the number of keys. Reports samples a second. */
  public static void main(String[] arguments) throws Exception {
    int keys = Integer.parseInt(arguments[1]);
    long warm = (long) keys * WARM;
    long timed = (long) keys * TURNS;
    Path checkpoints = Files.createTempDirectory("checkpoints-");
    Map<String, String> options = ShippedRocksDb.options(arguments[0]);
    options.put("execution.checkpointing.dir", checkpoints.toUri().toString());
    options.put("execution.checkpointing.interval", "10 s");
    options.put("execution.checkpointing.min-pause", "2 s");
    options.put("restart-strategy.type", "none");
    StreamExecutionEnvironment flink = Loopback.environment(options);
    var source =
        new DataGeneratorSource<Sample>(
            i ->
                i < warm
                    ? HOSTS.sample((int) (i / WARM), i % WARM)
                    : HOSTS.sample((int) (i % keys), i / keys),
            warm + timed,
            Tuckerflow.SAMPLE_TYPE);
    Tuckerflow.of(Settings.of(Preset.MONITOR))
        .learn(flink.fromSource(source, WatermarkStrategy.noWatermarks(), "samples"))
        .features()
        .filter(new Stopwatch(warm, warm + timed))
        .sinkTo(new DiscardingSink<>());
    JobClient job = flink.executeAsync();
    while (doneAt == 0 && !job.getJobExecutionResult().isDone()) {
      Thread.sleep(100);
    }
    if (doneAt == 0) {
      job.getJobExecutionResult().get(); // throws the cause
    }
    Build.report(timed * 1e9 / (doneAt - warmAt));
    System.exit(0); // the last cores would take a while, and are not timed
  }

  private static final class Stopwatch implements FilterFunction<Features> {
    private static final long serialVersionUID = 1L;

    private final long start;
    private final long stop;
    private long count;

    Stopwatch(long start, long stop) {
      this.start = start;
      this.stop = stop;
    }

    @Override
    public boolean filter(Features record) {
      if (++count == start) {
        warmAt = System.nanoTime();
      } else if (count == stop) {
        doneAt = System.nanoTime();
      }
      return false;
    }
  }
}
