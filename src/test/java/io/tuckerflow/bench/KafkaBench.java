package io.tuckerflow.bench;

import io.tuckerflow.cli.KafkaTrial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.flink.util.FileUtils;

/**
 * Throughput and latency from Kafka to Kafka, under both delivery guarantees. Run it in the
 * checkout.
 */
public final class KafkaBench {

  private KafkaBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    Path work = Files.createTempDirectory("tuckerflow-");
    System.out.println(
        "| Delivery | Samples a second | Median latency, ms | 99th percentile, ms |");
    try (KafkaTrial trial = new KafkaTrial(work)) {
      for (String delivery : List.of("exactly-once", "at-least-once")) {
        KafkaTrial.Result result = trial.run(delivery);
        System.out.printf(
            Locale.ROOT,
            "| %s | %,.0f | %,.0f | %,.0f |%n",
            delivery,
            result.rate(),
            result.medianMillis(),
            result.highMillis());
      }
    } finally {
      FileUtils.deleteDirectory(work.toFile());
    }
  }
}
