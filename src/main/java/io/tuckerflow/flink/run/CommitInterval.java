package io.tuckerflow.flink.run;

import io.tuckerflow.flink.connect.Destination;
import io.tuckerflow.flink.connect.KafkaDestination;
import io.tuckerflow.records.DurationText;
import java.time.Duration;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;

/** A checkpoint interval that leaves Kafka's transactions ample time to commit. */
record CommitInterval(Duration interval) {

  /** Flink takes no shorter interval. */
  private static final long SHORTEST_MILLIS = 10;

  /** Empty if the configured interval will do. */
  static Optional<CommitInterval> neededBy(Destination destination, ReadableConfig flink) {
    if (!(destination instanceof KafkaDestination topics) || !topics.isExactlyOnce()) {
      return Optional.empty();
    }
    long longest = Math.max(SHORTEST_MILLIS, topics.transactionTimeout().toMillis() / 3);
    long wanted =
        flink
            .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
            .map(Duration::toMillis)
            .orElse(0L);
    return wanted == 0 || wanted > longest
        ? Optional.of(new CommitInterval(Duration.ofMillis(longest)))
        : Optional.empty();
  }

  Configuration toConfiguration() {
    return new Configuration()
        .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval)
        // Without a pause, Flink takes the first one at any time within the interval.
        .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, interval.dividedBy(2));
  }

  String note() {
    return "Taking a checkpoint every "
        + DurationText.print(interval)
        + ", to commit well within transaction.timeout.ms.";
  }

  String advice() {
    return "This cluster lets no job set its options. Set execution.checkpointing.interval to "
        + DurationText.print(interval)
        + " or less, to commit well within transaction.timeout.ms.";
  }
}
