package io.tuckerflow.bench.fleet;

import io.tuckerflow.bench.CountingOutput;
import io.tuckerflow.format.assemble.AssemblyOutput;
import io.tuckerflow.format.assemble.AssemblyRules;
import io.tuckerflow.format.assemble.KeyAssembler;
import io.tuckerflow.format.decode.ReadOptions;
import io.tuckerflow.format.series.Reading;
import io.tuckerflow.format.series.Readings;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.model.KeyModel;
import io.tuckerflow.model.ModelFactory;
import io.tuckerflow.records.Origin;
import java.lang.ref.Reference;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What assemblers and models cost on one thread, for ten times the series, keys or lateness. */
public final class GrowthBench {
  private static final int TICKS = 3000;
  private static final int RUNS = 3;

  private record Shape(int series, int keys, int latenessSeconds) {}

  private record Cost(double seconds, double bytes) {}

  private record Host(KeyAssembler assembler, AssemblyOutput model) {}

  private GrowthBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) {
    cost(new Shape(Hosts.WIDTH, 200, 20)); // for the JIT
    System.out.println("| Ten times the | Time | Heap |");
    compare("series, from 20", new Shape(20, 10, 20), new Shape(200, 10, 20));
    compare("series, from 100", new Shape(100, 5, 20), new Shape(1000, 5, 20));
    compare("keys, from 20", new Shape(Hosts.WIDTH, 20, 20), new Shape(Hosts.WIDTH, 200, 20));
    compare("lateness, from 1m", new Shape(Hosts.WIDTH, 20, 60), new Shape(Hosts.WIDTH, 20, 600));
  }

  private static void compare(String what, Shape small, Shape large) {
    double[] times = new double[RUNS];
    double heap = 0;
    for (int run = 0; run < RUNS; run++) {
      Cost before = cost(small);
      Cost after = cost(large);
      times[run] = after.seconds / before.seconds;
      heap = after.bytes / before.bytes;
    }
    Arrays.sort(times);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f (%.1f to %.1f) | %.1f |%n",
        what,
        times[RUNS / 2],
        times[0],
        times[RUNS - 1],
        heap);
  }

  private static Cost cost(Shape shape) {
    Hosts fleet = new Hosts(shape.series);
    AssemblyRules rules =
        new AssemblyRules(
            ReadOptions.DEFAULTS.withLateness(Duration.ofSeconds(shape.latenessSeconds)));
    ModelFactory factory = new ModelFactory(Settings.of(Preset.MONITOR));
    CountingOutput records = new CountingOutput();
    long heap = Heap.inUse();
    long start = System.nanoTime();
    List<Host> hosts = new ArrayList<>();
    for (int host = 0; host < shape.keys; host++) {
      KeyModel model = factory.start(Hosts.name(host));
      AssemblyOutput out =
          AssemblyOutput.of(sample -> model.accept(sample, records), records::reject);
      hosts.add(new Host(new KeyAssembler(Hosts.name(host), rules), out));
      feed(hosts.get(host), fleet, host);
    }
    Cost cost = new Cost((System.nanoTime() - start) / 1e9, Heap.inUse() - heap);
    Reference.reachabilityFence(List.of(hosts, fleet));
    return cost;
  }

  private static void feed(Host host, Hosts fleet, int number) {
    Instant now = Instant.now();
    for (int tick = 0; tick < TICKS; tick++) {
      double[] values = fleet.values(number, tick);
      List<Reading> readings =
          IntStream.range(0, values.length)
              .mapToObj(j -> new Reading(fleet.columns().get(j), Reading.Kind.GAUGE, values[j]))
              .toList();
      var message =
          new Readings(Hosts.name(number), Hosts.time(tick), readings, new Origin("in", 0, tick));
      host.assembler.advanceTo(host.assembler.add(message, now, host.model), host.model);
    }
  }
}
