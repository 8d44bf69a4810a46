package io.tuckerflow.bench;

import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import java.util.Locale;
import java.util.Map;

/** The job's time, past start-up, for ten times the samples, the keys and the columns. */
public final class GrowthBench {

  private GrowthBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    Settings moments = Settings.of(Preset.MOMENTS);
    System.out.println("| Ten times the | Seconds before | Seconds after | Ratio |");
    compare(
        "samples: 400,000 over 10 keys",
        GeneratedJob.of(400_000, 10),
        GeneratedJob.of(4_000_000, 10));
    compare(
        "keys: 100 of 4,000 samples each",
        GeneratedJob.of(400_000, 100),
        GeneratedJob.of(4_000_000, 1000));
    compare(
        "columns: 100, under moments",
        new GeneratedJob(moments, 400_000, 10, 1, 100, Map.of()),
        new GeneratedJob(moments, 400_000, 10, 1, 1000, Map.of()));
  }

  private static void compare(String what, GeneratedJob small, GeneratedJob large)
      throws Exception {
    double[] seconds =
        Rounds.medians(
            3, () -> small.samples() / small.rate(), () -> large.samples() / large.rate());
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.2f | %.1f |%n",
        what,
        seconds[0],
        seconds[1],
        seconds[1] / seconds[0]);
  }
}
