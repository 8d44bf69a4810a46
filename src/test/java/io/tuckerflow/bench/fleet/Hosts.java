package io.tuckerflow.bench.fleet;

import io.tuckerflow.records.Sample;
import io.tuckerflow.synthetic.FactorModel;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Made-up hosts that report every 10 s. Their values come from a pool of the factor model's
 * samples, since making each would cost more than the job. They have six decimals, as metrics do.
 */
final class Hosts {
  static final int WIDTH = 38;
  static final long STEP_SECONDS = 10;

  private static final long FIRST_SECOND = Instant.parse("2025-01-06T00:00:00Z").getEpochSecond();
  private static final int POOL = 20_011;

  /** Telegraf's measurements, each with the start of its fields' names. Half hold counters. */
  private static final String[][] MEASUREMENTS = {
    {"cpu", "usage_"}, {"mem", "used_"}, {"net", "bytes_"}, {"interrupts", "irq_"}
  };

  static final int MESSAGES = MEASUREMENTS.length;

  private final List<String> columns;
  private final double[][] pool = new double[POOL][];

  /** What each column has counted before each sample of the pool, if it is a counter. */
  private final long[][] totals = new long[POOL + 1][];

  Hosts() {
    this(WIDTH);
  }

  Hosts(int width) {
    columns = IntStream.range(0, width).mapToObj(j -> "metric_" + j).toList();
    FactorModel model = new FactorModel(width, 5, FactorModel.Factors.NIG, 0.5, 1);
    Arrays.setAll(
        pool, i -> Arrays.stream(model.nextValues()).map(x -> Math.rint(x * 1e6) / 1e6).toArray());
    totals[0] = new long[width];
    for (int i = 0; i < POOL; i++) {
      totals[i + 1] = totals[i].clone();
      for (int j = 0; j < width; j++) {
        totals[i + 1][j] += 100_000 + Math.round(1000 * pool[i][j]);
      }
    }
  }

  List<String> columns() {
    return columns;
  }

  static String name(int host) {
    return "host-" + host;
  }

  static Instant time(long tick) {
    return Instant.ofEpochSecond(FIRST_SECOND + STEP_SECONDS * tick);
  }

  /** Not a copy. */
  double[] values(int host, long tick) {
    return pool[(int) (place(host, tick) % POOL)];
  }

  private static long place(int host, long tick) {
    return tick + 997L * host;
  }

  private long total(int host, long tick, int column) {
    long next = place(host, tick) + 1;
    return next / POOL * totals[POOL][column] + totals[(int) (next % POOL)][column];
  }

  Sample sample(int host, long tick) {
    return Sample.of(name(host), time(tick), values(host, tick).clone()).named(columns);
  }

  /** One of the {@link #MESSAGES} in Telegraf's JSON that hold a sample. */
  String telegraf(int host, long tick, int message) {
    return telegraf(host, tick, message, values(host, tick));
  }

  /** The same with other values for the gauges. */
  String telegraf(int host, long tick, int message, double[] values) {
    StringBuilder json = new StringBuilder("{\"fields\":{");
    for (int j = message; j < values.length; j += MESSAGES) {
      json.append(j == message ? "\"" : ",\"").append(MEASUREMENTS[message][1]).append(j);
      if (message < MESSAGES / 2) {
        json.append("\":").append(values[j]);
      } else {
        json.append("\":").append(total(host, tick, j));
      }
    }
    json.append("},\"name\":\"").append(MEASUREMENTS[message][0]);
    json.append("\",\"tags\":{\"host\":\"").append(name(host));
    return json.append("\"},\"timestamp\":")
        .append(time(tick).getEpochSecond())
        .append('}')
        .toString();
  }
}
