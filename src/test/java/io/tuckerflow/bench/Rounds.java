package io.tuckerflow.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.commons.math3.stat.StatUtils;

/** Measures rivals side by side: in turns, so that a busy moment hits them alike. */
final class Rounds {

  private Rounds() {}

  /** The median of each measurement over so many rounds, after one round that warms up. */
  @SafeVarargs
  static double[] medians(int rounds, Callable<Double>... measurements) throws Exception {
    double[][] results = new double[measurements.length][rounds + 1];
    for (int round = 0; round <= rounds; round++) {
      for (int i = 0; i < measurements.length; i++) {
        results[i][round] = measurements[i].call();
      }
    }
    return Arrays.stream(results)
        .mapToDouble(each -> StatUtils.percentile(each, 1, rounds, 50))
        .toArray();
  }

  /** How long some work takes. */
  static double seconds(Callable<?> work) throws Exception {
    long start = System.nanoTime();
    work.call();
    return (System.nanoTime() - start) / 1e9;
  }

  /** Prints two rates and their ratio as a row of a table. */
  static void printRates(String what, double rate, String rival, double rivalRate) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %,.0f | %s | %,.0f | %.2f |%n",
        what,
        rate,
        rival,
        rivalRate,
        rate / rivalRate);
  }
}
