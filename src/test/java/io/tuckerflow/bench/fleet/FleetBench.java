package io.tuckerflow.bench.fleet;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.FileUtils;

/** The job at the shape of a fleet, beside its rivals. Run it in a clone of the repository. */
public final class FleetBench {

  private interface Part {
    void print(Path work, int runs) throws Exception;
  }

  private FleetBench() {}

  /** Takes the number of runs, by default 3, and then the names of parts, by default all. */
  public static void main(String[] arguments) throws Exception {
    Map<String, Part> parts = new LinkedHashMap<>();
    parts.put("smd", FileRows::smd);
    parts.put("keys", FileRows::keysInTurn);
    parts.put("checkpoints", CheckpointCost::rows);
    parts.put("small-heap", SmallHeap::row);
    parts.put("kafka", KafkaRows::samples);
    parts.put("readings", KafkaRows::readings);
    parts.put("vectors", VectorWidth::row);
    int runs = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 3;
    if (arguments.length > 1) {
      List<String> chosen = List.of(arguments).subList(1, arguments.length);
      if (!parts.keySet().containsAll(chosen)) {
        throw new IllegalArgumentException("The parts are " + parts.keySet());
      }
      parts.keySet().retainAll(chosen);
    }
    System.out.println(Comparison.HEADER);
    for (Part part : parts.values()) {
      Path work = Files.createTempDirectory("tuckerflow-");
      try {
        part.print(work, runs);
      } finally {
        FileUtils.deleteDirectory(work.toFile());
      }
    }
  }
}
