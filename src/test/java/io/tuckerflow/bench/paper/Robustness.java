package io.tuckerflow.bench.paper;

import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.linalg.Matrices;
import io.tuckerflow.solve.Stages;
import io.tuckerflow.solve.Tensors;
import io.tuckerflow.synthetic.FactorModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Section 4.4: both phases of Algorithm 2 under four levels of noise, and at four ranks. */
final class Robustness {
  private static final int WIDTH = 500;
  private static final int ORDER = 3;
  private static final int TRUE_RANK = 5;
  private static final int BATCH_SIZE = 50;

  private final int phase1Steps;
  private final int steps;
  private final List<Plot> panels;
  private int colour;

  private Robustness(String varied, String measure, int phase1Steps, int steps) {
    this.phase1Steps = phase1Steps;
    this.steps = steps;
    panels =
        Trace.PRESETS.stream()
            .map(
                preset ->
                    new Plot(
                        preset.name().toLowerCase(Locale.ROOT), "step (Phase I dashed)", measure))
            .toList();
    Table.head(
        varied,
        "`paper`, Phase I",
        "`paper`, Phase II",
        "`moments`, Phase I",
        "`moments`, Phase II");
  }

  static void toNoise(Path folder) throws IOException {
    Robustness figure = new Robustness("Noise", "subspace error", 40, 240);
    for (String level : List.of("0.1", "0.5", "1", "5")) {
      FactorModel model = model(Double.parseDouble(level));
      double[][] truth = model.basis();
      figure.add(
          "1/SNR = " + level,
          TRUE_RANK,
          figure.streams(model),
          basis -> Matrices.subspaceError(basis, truth));
    }
    figure.panels.forEach(Plot::logY);
    Plot.save(folder.resolve("paper-noise.png"), figure.panels);
  }

  static void toRank(Path folder) throws IOException {
    Robustness figure = new Robustness("Rank", "F(Q) / F(Q*)", 20, 120);
    FactorModel model = model(0.5);
    List<double[][]> streams = figure.streams(model);
    Stages test = Stages.implicit(Tensors.draw(model, 10_000), ORDER);
    double truth = test.objective(model.basis());
    for (int rank = 3; rank <= 6; rank++) {
      figure.add("r = " + rank, rank, streams, basis -> test.objective(basis) / truth);
    }
    Plot.save(folder.resolve("paper-rank.png"), figure.panels);
  }

  /** One seed, so every level of noise is laid over the same clean samples. */
  private static FactorModel model(double inverseSnr) {
    return new FactorModel(WIDTH, TRUE_RANK, FactorModel.Factors.NIG, inverseSnr, 0);
  }

  private List<double[][]> streams(FactorModel model) {
    return Stream.generate(() -> Tensors.draw(model, steps * BATCH_SIZE))
        .limit(Trace.RUNS)
        .toList();
  }

  private void add(
      String name, int rank, List<double[][]> streams, ToDoubleFunction<double[][]> measure) {
    List<Object> cells = new ArrayList<>(List.of(name));
    for (Preset preset : Trace.PRESETS) {
      Trace mean =
          Trace.mean(
              IntStream.range(0, Trace.RUNS)
                  .mapToObj(
                      run ->
                          Trace.of(settings(preset, rank, run), streams.get(run), steps, measure))
                  .toList());
      Trace first = mean.steps(0, phase1Steps);
      Trace second = mean.steps(phase1Steps, steps);
      Plot plot = panels.get(Trace.PRESETS.indexOf(preset));
      plot.dashes(name + ", Phase I", colour, range(0, phase1Steps), first.values())
          .setShowInLegend(false);
      plot.line(name, colour, range(phase1Steps, steps), second.values());
      cells.addAll(List.of(first.last(), second.last()));
    }
    colour++;
    Table.row(cells.toArray());
  }

  private Settings settings(Preset preset, int rank, int run) {
    return Trace.settings(preset, ORDER, rank, run)
        .with(Setting.PHASE1_STEPS, phase1Steps)
        .with(Setting.PHASE1_BATCH_SIZE, BATCH_SIZE)
        .with(Setting.BATCH_SIZE, BATCH_SIZE);
  }

  private static double[] range(int from, int to) {
    return IntStream.rangeClosed(from, to).asDoubleStream().toArray();
  }
}
