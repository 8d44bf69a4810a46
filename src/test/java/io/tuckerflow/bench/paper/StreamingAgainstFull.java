package io.tuckerflow.bench.paper;

import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.linalg.Matrices;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.solve.Solver;
import io.tuckerflow.solve.Stages;
import io.tuckerflow.solve.Tensors;
import io.tuckerflow.synthetic.FactorModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Section 4.3: the subspace error against time, for 250 batches and for all the data at once. */
final class StreamingAgainstFull {
  private static final int ORDER = 3;
  private static final int RANK = 5;
  private static final int STEPS = 250;
  private static final int[] BATCH_SIZES = {25, 50, 100};

  /** The paper's c1 for this experiment alone; elsewhere it is 1, as in the presets. */
  private static final double PRINTED_STEP_SIZE = 0.05;

  private final FactorModel model = new FactorModel(500, RANK, FactorModel.Factors.NIG, 0.5, 0);
  private final double[][] truth = model.basis();
  private final double[][] pool = Tensors.draw(model, 25_000);

  static void run(Path folder) throws IOException {
    StreamingAgainstFull experiment = new StreamingAgainstFull();
    Table.head("Phase", "Method", "Seconds", "Subspace error");
    List<Plot> panels = new ArrayList<>(experiment.phase1());
    panels.addAll(experiment.phase2());
    Plot.save(folder.resolve("paper-streaming.png"), panels);
  }

  private List<Plot> phase1() {
    return panels(
        "I",
        "full HOEVD",
        () -> Stages.implicit(pool, ORDER).hoevd(RANK),
        settings -> settings.with(Setting.PHASE1_STEPS, STEPS));
  }

  private List<Plot> phase2() {
    Settings twentySteps =
        Trace.settings(Preset.PAPER, ORDER, RANK, 0).with(Setting.HOLDOUT_EVERY, 0);
    double[][] start =
        Solver.of(twentySteps).shoevd(Arrays.asList(Tensors.draw(model, 1000)), 1).core().basis();
    return panels(
        "II",
        "full PGD",
        () -> Stages.implicit(pool, ORDER).pgd(Vectors.transposed(start)).basis(),
        settings -> settings.with(Setting.PHASE1_STEPS, 0).withInitialBasis(start));
  }

  private List<Plot> panels(
      String phase, String rival, Supplier<double[][]> full, UnaryOperator<Settings> tuning) {
    Timed<double[][]> whole = Timed.best(1, full);
    double error = Matrices.subspaceError(whole.value(), truth);
    Table.row(phase, rival, whole.seconds(), error);
    List<Plot> panels = new ArrayList<>();
    for (Preset preset : Trace.PRESETS) {
      String name = preset.name().toLowerCase(Locale.ROOT);
      Plot plot =
          new Plot("Phase " + phase + ", " + name, "seconds", "subspace error").logX().logY();
      for (int i = 0; i < BATCH_SIZES.length; i++) {
        String label = "b = " + BATCH_SIZES[i];
        Settings settings = tuning.apply(Trace.settings(preset, ORDER, RANK, 0));
        Trace mean = mean(settings, BATCH_SIZES[i]);
        plot.line(label, i, mean.seconds(), mean.values());
        Table.row(phase, "`" + name + "`, " + label, mean.duration(), mean.last());
        if (preset == Preset.PAPER && settings.get(Setting.PHASE1_STEPS) > 0) {
          Trace printed =
              mean(settings.with(Setting.PHASE1_STEP_SIZE, PRINTED_STEP_SIZE), BATCH_SIZES[i]);
          label += ", c1 = " + PRINTED_STEP_SIZE;
          plot.dashes(label, i, printed.seconds(), printed.values());
          Table.row(phase, "`" + name + "`, " + label, printed.duration(), printed.last());
        }
      }
      plot.points(rival, 4, new double[] {whole.seconds()}, new double[] {error});
      panels.add(plot);
    }
    return panels;
  }

  private Trace mean(Settings settings, int batchSize) {
    List<Trace> runs =
        IntStream.range(0, Trace.RUNS)
            .mapToObj(run -> trace(settings.with(Setting.SEED, (long) run), batchSize, run))
            .toList();
    return Trace.mean(runs).steps(1, STEPS);
  }

  /** Each run starts at another fifth of the pool. */
  private Trace trace(Settings settings, int batchSize, int run) {
    double[][] samples = new double[pool.length][];
    Arrays.setAll(samples, i -> pool[(i + run * pool.length / Trace.RUNS) % pool.length]);
    return Trace.of(
        settings.with(Setting.PHASE1_BATCH_SIZE, batchSize).with(Setting.BATCH_SIZE, batchSize),
        samples,
        STEPS,
        basis -> Matrices.subspaceError(basis, truth));
  }
}
