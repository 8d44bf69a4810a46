package io.tuckerflow.bench;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.flink.util.FileUtils;

/**
 * The whole process of a run on 1,000 rows, with the start-up cache and without. Run it in the
 * checkout.
 */
public final class StartBench {

  private StartBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    Path work = Files.createTempDirectory("tuckerflow-");
    try {
      String input = work.resolve("in.csv").toString();
      String[] run = {
        "./tuckerflow",
        "run",
        "--input",
        input,
        "--output",
        work.resolve("out").toString(),
        "--overwrite"
      };
      time(
          "off",
          "",
          "./tuckerflow",
          "generate",
          "--output",
          input,
          "--samples",
          "1000",
          "--columns",
          "38");
      double[] seconds =
          Rounds.medians(
              5,
              () -> time(work.resolve("cache").toString(), "", run),
              () -> time("off", "", run),
              () -> time("off", "-Xshare:off", run));
      System.out.printf(
          Locale.ROOT,
          "1,000 rows: %.2f s; with only the JDK's class data %.2f s (%.2f); with none %.2f s (%.2f).%n",
          seconds[0],
          seconds[1],
          seconds[0] / seconds[1],
          seconds[2],
          seconds[0] / seconds[2]);
    } finally {
      FileUtils.deleteDirectory(work.toFile());
    }
  }

  private static double time(String cache, String flags, String... command) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("TUCKERFLOW_CACHE", cache);
    builder.environment().put("JAVA_OPTS", flags);
    return Rounds.seconds(
        () -> {
          Process process = builder.start();
          String output =
              new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
          if (process.waitFor() != 0) {
            throw new AssertionError(output);
          }
          return output;
        });
  }
}
