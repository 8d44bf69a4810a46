package io.tuckerflow.bench;

import io.tuckerflow.PublicData;
import io.tuckerflow.flink.connect.FileInput;
import io.tuckerflow.flink.connect.FolderDestination;
import io.tuckerflow.flink.metrics.Count;
import io.tuckerflow.flink.metrics.Totals;
import io.tuckerflow.flink.run.EmbeddedRun;
import io.tuckerflow.flink.run.EmbeddedSetup;
import io.tuckerflow.flink.run.Job;
import io.tuckerflow.flink.run.RunResult;
import io.tuckerflow.flink.run.RunWatcher;
import io.tuckerflow.format.SampleInput;
import io.tuckerflow.format.decode.ReadOptions;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.model.KeyModel;
import io.tuckerflow.model.ModelFactory;
import io.tuckerflow.records.Sample;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.FileUtils;

/**
 * Speed on the Server Machine Dataset, beside a bare loop of Random Cut Forest with its defaults.
 */
public final class ForestBench {
  private static final Settings MONITOR = Settings.of(Preset.MONITOR);

  /** Of each key. The forest is at its steady rate after a few hundred. */
  private static final int FOREST_SAMPLES = 4000;

  private static final int COPIES = 11;

  private ForestBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    if (!PublicData.isPresent()) {
      return;
    }
    List<List<Sample>> keys = LabelledSet.named("smd").keys();
    double[] rates =
        Rounds.medians(3, () -> forestRate(keys), () -> learnerRate(keys), ForestBench::jobRate);
    System.out.println("| What | Samples a second | Against | Samples a second | Ratio |");
    Rounds.printRates("The learner alone", rates[1], "the forest", rates[0]);
    Rounds.printRates("The whole job, gzipped CSV to JSON", rates[2], "the forest", rates[0]);
  }

  private static double forestRate(List<List<Sample>> keys) throws Exception {
    double seconds = 0;
    for (List<Sample> samples : keys) {
      seconds += Rounds.seconds(() -> Forest.withDefaults(samples.subList(0, FOREST_SAMPLES)));
    }
    return keys.size() * FOREST_SAMPLES / seconds;
  }

  /** Fresh models each time, so warm-up counts too. */
  private static double learnerRate(List<List<Sample>> keys) {
    CountingOutput output = new CountingOutput();
    ModelFactory factory = new ModelFactory(MONITOR);
    long start = System.nanoTime();
    for (int pass = 0; pass < 5; pass++) {
      for (List<Sample> samples : keys) {
        KeyModel model = factory.start(samples.get(0).key());
        model.accept(samples, output);
      }
    }
    return output.records() * 1e9 / (System.nanoTime() - start);
  }

  /** Start-up is taken out as the difference between a run over many copies and a run over one. */
  private static double jobRate() throws Exception {
    RunResult brief = run(1);
    RunResult lengthy = run(COPIES);
    long samples = lengthy.totals().of(Count.SAMPLES) - brief.totals().of(Count.SAMPLES);
    return samples * 1e9 / lengthy.time().minus(brief.time()).toNanos();
  }

  private static RunResult run(int copies) throws Exception {
    Path work = Files.createTempDirectory("tuckerflow-");
    try {
      Path folder = Files.createDirectory(work.resolve("in"));
      for (int copy = 0; copy < copies; copy++) {
        Files.copy(PublicData.file("monitoring/smd.csv.gz"), folder.resolve(copy + ".csv.gz"));
      }
      SampleInput input =
          SampleInput.inspect(folder, ReadOptions.DEFAULTS.withKey("host").withLabel("label"));
      FolderDestination output = new FolderDestination(work.resolve("out").toString());
      return EmbeddedRun.run(
          new Job(new FileInput("smd", input), MONITOR, List.of(), output, false, null, List.of()),
          new EmbeddedSetup(1, null, null, false, null, Map.of()),
          new Unwatched());
    } finally {
      FileUtils.deleteDirectory(work.toFile());
    }
  }

  private static final class Unwatched implements RunWatcher {
    @Override
    public void note(String sentence) {}

    @Override
    public void progress(Totals totals) {}

    @Override
    public boolean wantsStop() {
      return false;
    }
  }
}
