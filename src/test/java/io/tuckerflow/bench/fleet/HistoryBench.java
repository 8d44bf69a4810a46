package io.tuckerflow.bench.fleet;

import io.tuckerflow.servers.History;
import io.tuckerflow.servers.LocalServer;
import io.tuckerflow.servers.MonitoringServers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.apache.flink.util.FileUtils;

/** Two weeks of 100 hosts from a real Prometheus, beside a client that only fetches them. */
public final class HistoryBench {
  private static final int HOSTS = 100;
  private static final int SERIES = 10;
  private static final Duration STEP = Duration.ofMinutes(5);
  private static final int TICKS = 14 * 288;
  private static final int TICKS_IN_A_PAGE = 504;
  private static final int RUNS = 3;

  private HistoryBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    Path work = Files.createTempDirectory("tuckerflow-");
    try {
      History history = history();
      MonitoringServers.backfill(work, history);
      try (LocalServer server = MonitoringServers.prometheus(work, MonitoringServers.IDLE)) {
        learn(server, history, 1, work); // makes the start-up cache
        for (int run = 0; run < RUNS; run++) {
          double job = learn(server, history, TICKS, work) - learn(server, history, 1, work);
          double fetch = fetch(server, history);
          System.out.printf(
              Locale.ROOT,
              "The job, past start-up: %.1f s. Fetching: %.1f s (%.2f).%n",
              job,
              fetch,
              fetch / job);
        }
      }
    } finally {
      FileUtils.deleteDirectory(work.toFile());
    }
  }

  private static History history() {
    Hosts fleet = new Hosts(SERIES);
    History history = new History(Hosts.time(0), STEP, TICKS);
    for (int i = 0; i < HOSTS * SERIES; i++) {
      int host = i / SERIES;
      int column = i % SERIES;
      history.with(
          "load{instance=\"%s\",n=\"%s\"}".formatted(Hosts.name(host), column),
          tick -> fleet.values(host, tick)[column]);
    }
    return history;
  }

  private static double learn(LocalServer server, History history, int ticks, Path work)
      throws Exception {
    return Build.CURRENT.time(
        List.of(
            "run",
            "--input=prometheus://" + server.address(),
            "--query=load",
            "--step=5m",
            "--from=" + history.time(0),
            "--to=" + history.time(ticks - 1),
            "--output=" + work.resolve("out"),
            "--overwrite"));
  }

  private static double fetch(LocalServer server, History history) throws Exception {
    long start = System.nanoTime();
    for (int tick = 0; tick < TICKS; tick += TICKS_IN_A_PAGE) {
      Instant last = history.time(tick + TICKS_IN_A_PAGE - 1);
      String answer =
          server.get(
              "/api/v1/query_range?query=load&step=5m&start=%s&end=%s"
                  .formatted(history.time(tick), last));
      if (!answer.startsWith("{\"status\":\"success\"")) {
        throw new AssertionError(answer);
      }
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
