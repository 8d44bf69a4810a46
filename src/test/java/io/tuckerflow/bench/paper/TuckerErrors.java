package io.tuckerflow.bench.paper;

import io.tuckerflow.learn.Preset;
import io.tuckerflow.solve.Solver;
import io.tuckerflow.solve.Stages;
import io.tuckerflow.solve.Tensors;
import io.tuckerflow.synthetic.FactorModel;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Section 4.5: the relative error in percent of the fourth moment of 10,000 samples, after one pass
 * with each preset's defaults, held-out samples included.
 */
final class TuckerErrors {
  private static final int ORDER = 4;
  private static final int LEAST_RANK = 3;

  // From the paper's table, for ranks 3 to 7.
  private static final double[] TUCKER = {0.0027, 0.0035, 0.0039, 0.0048, 0.0059};
  private static final String[] CP_RANK_R = {"32.74", "42.36", "45.94", "52.77", "57.59"};
  private static final String[] CP_RANK_CUBED = {"0.0025", "0.0060", "0.0084", "0.0089", "0.0106"};

  private TuckerErrors() {}

  static void run() {
    Table.head(
        "Rank",
        "Printed CP, rank r",
        "Printed CP, rank r³",
        "Printed Tucker",
        "`paper`",
        "`paper`, lowest",
        "`moments`",
        "`moments` / printed",
        "`pgd`");
    for (int i = 0; i < TUCKER.length; i++) {
      int rank = LEAST_RANK + i;
      double[] paper = new double[Trace.RUNS];
      double[] moments = new double[Trace.RUNS];
      double[] converged = new double[Trace.RUNS];
      for (int seed = 0; seed < Trace.RUNS; seed++) {
        double[][] samples =
            Tensors.draw(
                new FactorModel(500, rank, FactorModel.Factors.GAUSSIAN, 0.05, seed), 10_000);
        Stages moment = Stages.implicit(samples, ORDER);
        double whole = moment.squaredNorm();
        double[][] streamed = onePass(Preset.MOMENTS, rank, seed, samples);
        paper[seed] = percent(moment.objective(onePass(Preset.PAPER, rank, seed, samples)), whole);
        moments[seed] = percent(moment.objective(streamed), whole);
        converged[seed] = percent(moment.objective(moment.pgd(streamed).basis()), whole);
      }
      Table.row(
          rank,
          CP_RANK_R[i],
          CP_RANK_CUBED[i],
          TUCKER[i],
          median(paper),
          StatUtils.min(paper),
          median(moments),
          median(moments) / TUCKER[i],
          median(converged));
    }
  }

  private static double[][] onePass(Preset preset, int rank, int seed, double[][] samples) {
    return Tensors.columns(
        Solver.of(Trace.settings(preset, ORDER, rank, seed)).spgd(Arrays.asList(samples), 1));
  }

  private static double percent(double objective, double squaredNorm) {
    return 100 * (1 - objective / squaredNorm);
  }

  private static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }
}
