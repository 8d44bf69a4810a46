package io.tuckerflow.bench.fleet;

import io.tuckerflow.PublicData;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.flink.util.FileUtils;

/** {@code run} through the launcher on a long file, less the time for an eighth of it. */
final class FileRows {
  private static final int PARTS = 8;
  private static final int HOSTS = 1000;
  private static final int TICKS = 2000;

  private FileRows() {}

  static void smd(Path work, int runs) throws Exception {
    if (!PublicData.isPresent()) {
      return;
    }
    List<String> lines;
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(PublicData.file("monitoring/smd.csv.gz")))) {
      lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
    List<String> rows = lines.subList(1, lines.size());
    List<String> copies = new ArrayList<>(lines.subList(0, 1));
    Collections.nCopies(PARTS, rows).forEach(copies::addAll);
    Files.write(work.resolve("brief.csv"), lines);
    Files.write(work.resolve("long.csv"), copies);
    compare(
        "Eight copies of `smd`, samples a second",
        "--key host --label label",
        (PARTS - 1) * rows.size(),
        work,
        runs);
  }

  static void keysInTurn(Path work, int runs) throws Exception {
    write(work.resolve("brief.csv"), TICKS / PARTS);
    write(work.resolve("long.csv"), TICKS);
    compare(
        "1,000 keys in turn on RocksDB, samples a second",
        "--key host --time time --state-backend rocksdb --checkpoint-interval 1s",
        HOSTS * (TICKS - TICKS / PARTS),
        work,
        runs);
  }

  private static void write(Path file, int ticks) throws IOException {
    Hosts hosts = new Hosts();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("host,time," + String.join(",", hosts.columns()) + "\n");
      for (int tick = 0; tick < ticks; tick++) {
        for (int host = 0; host < HOSTS; host++) {
          StringBuilder line = new StringBuilder(Hosts.name(host) + "," + Hosts.time(tick));
          for (double value : hosts.values(host, tick)) {
            line.append(',').append(value);
          }
          out.append(line).append('\n');
        }
      }
    }
  }

  private static void compare(String what, String options, int samples, Path work, int runs)
      throws Exception {
    Build release = Build.firstRelease();
    for (Build build : List.of(Build.CURRENT, release)) {
      time(build, "brief.csv", options, work); // makes its start-up cache
    }
    Comparison row = new Comparison(what, "The first release");
    for (int run = 0; run < runs; run++) {
      row.add(
          samples / extraTime(Build.CURRENT, options, work),
          samples / extraTime(release, options, work));
    }
    row.print();
  }

  private static double extraTime(Build build, String options, Path work) throws Exception {
    return time(build, "long.csv", options, work) - time(build, "brief.csv", options, work);
  }

  private static double time(Build build, String file, String options, Path work) throws Exception {
    Path out = work.resolve("out");
    FileUtils.deleteDirectory(out.toFile());
    List<String> command =
        new ArrayList<>(
            List.of("run", "--input", work.resolve(file).toString(), "--output", out.toString()));
    command.addAll(List.of(options.split(" ")));
    return build.time(command);
  }
}
