package io.tuckerflow.bench.fleet;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** A row of the table: pairs of figures, each pair measured one after the other. */
final class Comparison {
  static final String HEADER =
      "| What | Ours | Against | Theirs | Ratio | Its range |\n|---|---|---|---|---|---|";

  private record Run(double ours, double theirs) {
    double ratio() {
      return ours / theirs;
    }
  }

  private final String what;
  private final String rival;
  private final List<Run> runs = new ArrayList<>();

  Comparison(String what, String rival) {
    this.what = what;
    this.rival = rival;
  }

  void add(double ours, double theirs) {
    runs.add(new Run(ours, theirs));
  }

  /** The medians, and the range of the ratios. */
  void print() {
    double[] ratios = sorted(Run::ratio);
    System.out.printf(
        Locale.ROOT,
        "| %s | %,.0f | %s | %,.0f | %.3g | %.3g to %.3g |%n",
        what,
        median(sorted(Run::ours)),
        rival,
        median(sorted(Run::theirs)),
        median(ratios),
        ratios[0],
        ratios[ratios.length - 1]);
  }

  private double[] sorted(ToDoubleFunction<Run> figure) {
    return runs.stream().mapToDouble(figure).sorted().toArray();
  }

  private static double median(double[] sorted) {
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
