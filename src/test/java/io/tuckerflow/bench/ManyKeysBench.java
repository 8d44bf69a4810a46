package io.tuckerflow.bench;

import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Many keys of 38 columns on RocksDB, with checkpoints, in a JVM of its own with a 1 GB heap. */
public final class ManyKeysBench {
  private static final String CHILD = "--in-small-heap";

  private ManyKeysBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 0) {
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      Process child =
          new ProcessBuilder(
                  java,
                  "-Xmx1g",
                  "--add-modules=jdk.incubator.vector",
                  "--add-opens=java.base/java.util=ALL-UNNAMED",
                  "-cp",
                  System.getProperty("java.class.path"),
                  ManyKeysBench.class.getName(),
                  CHILD)
              .inheritIO()
              .start();
      if (child.waitFor() != 0) {
        throw new AssertionError("The job failed in a 1 GB heap.");
      }
      return;
    }
    System.out.println("| Keys | Samples each | In a row | Samples a second |");
    run(100_000, 10, 1);
    run(10_000, 2500, 500);
  }

  private static void run(int keys, int each, int burst) throws Exception {
    Map<String, String> options =
        Map.of(
            "state.backend.type",
            "rocksdb",
            "execution.checkpointing.incremental",
            "true",
            "execution.checkpointing.interval",
            "10 s",
            "restart-strategy.type",
            "none");
    double rate =
        new GeneratedJob(Settings.of(Preset.MONITOR), (long) keys * each, keys, burst, 38, options)
            .rate();
    System.out.printf(Locale.ROOT, "| %,d | %,d | %d | %,.0f |%n", keys, each, burst, rate);
  }
}
