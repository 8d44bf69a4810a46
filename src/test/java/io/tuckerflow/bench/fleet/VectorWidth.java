package io.tuckerflow.bench.fleet;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.tuckerflow.bench.CountingOutput;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.model.ModelFactory;
import io.tuckerflow.records.Sample;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The learner alone, held to AVX2 on a processor that has AVX-512. */
final class VectorWidth {
  private static final int SAMPLES = 50_000;
  private static final int PASSES = 40;

  private VectorWidth() {}

  static void row(Path work, int runs) throws Exception {
    var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    if (!jvm.getVMOption("MaxVectorSize").getValue().equals("64")) {
      System.out.println("Skipped: this processor has no 512-bit vectors to compare with.");
      return;
    }
    Comparison row = new Comparison("The learner on 256 bits, samples a second", "On 512 bits");
    for (int run = 0; run < runs; run++) {
      row.add(
          Build.CURRENT.measure("-XX:UseAVX=2", VectorWidth.class)[0],
          Build.CURRENT.measure("-XX:UseAVX=3", VectorWidth.class)[0]);
    }
    row.print();
  }

  /** Reports the samples a second of its best pass. */
  public static void main(String[] arguments) {
    Hosts hosts = new Hosts();
    List<Sample> samples = IntStream.range(0, SAMPLES).mapToObj(i -> hosts.sample(0, i)).toList();
    ModelFactory factory = new ModelFactory(Settings.of(Preset.MONITOR));
    double best = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      CountingOutput output = new CountingOutput();
      long start = System.nanoTime();
      factory.start(Hosts.name(0)).accept(samples, output);
      best = Math.max(best, output.records() * 1e9 / (System.nanoTime() - start));
    }
    Build.report(best);
  }
}
