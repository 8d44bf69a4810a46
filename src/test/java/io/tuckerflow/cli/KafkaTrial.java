package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.records.Sample;
import io.tuckerflow.synthetic.FactorModel;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * The launcher's job from topic to topic on a broker in this process, timed by a consumer of
 * committed records.
 */
public final class KafkaTrial implements AutoCloseable {
  private static final int KEYS = 100;
  private static final int BACKLOG = 800_000;
  private static final int STEADY_RATE = 2000;
  private static final int STEADY_SECONDS = 12;

  /**
   * Samples a second through a backlog; then milliseconds from sending to reading, at a steady
   * rate.
   */
  public record Result(double rate, double medianMillis, double highMillis) {}

  private final Path folder;
  private final Broker broker;
  private final FactorModel model = new FactorModel(38, 5, FactorModel.Factors.NIG, 0.5, 1);

  public KafkaTrial(Path folder) throws IOException {
    this.folder = folder;
    broker = new Broker(folder);
  }

  public Result run(String delivery) throws Exception {
    String output = delivery + ".features";
    broker.create(delivery, 1, Map.of());
    broker.create(output, 1, Map.of());
    for (int sent = 0; sent < BACKLOG; sent += 10_000) {
      broker.send(delivery, samples(10_000));
    }
    try (Spawned job =
            Spawned.tuckerflow(
                folder,
                "run --input",
                broker.address(delivery),
                "--output",
                broker.address(delivery),
                "--delivery",
                delivery);
        KafkaConsumer<String, String> consumer = broker.consumer("read_committed")) {
      consumer.assign(List.of(new TopicPartition(output, 0)));
      consumer.seekToBeginning(consumer.assignment());
      double rate = drainBacklog(consumer);
      DescriptiveStatistics delays = steadyDelays(delivery, consumer);
      job.interrupt().awaitExit(0);
      return new Result(rate, delays.getPercentile(50), delays.getPercentile(99));
    }
  }

  /** From the poll that passes a quarter of the backlog to the one that ends it. */
  private static double drainBacklog(KafkaConsumer<String, String> consumer) {
    long count = 0;
    long warmCount = 0;
    long warmAt = 0;
    while (count < BACKLOG) {
      count += poll(consumer).size();
      if (warmAt == 0 && count >= BACKLOG / 4) {
        warmAt = System.nanoTime();
        warmCount = count;
      }
    }
    return (count - warmCount) * 1e9 / (System.nanoTime() - warmAt);
  }

  private DescriptiveStatistics steadyDelays(String topic, KafkaConsumer<String, String> consumer)
      throws IOException {
    long start = System.nanoTime();
    CompletableFuture<Void> sender =
        CompletableFuture.runAsync(
            () -> {
              for (int tick = 0; tick < STEADY_SECONDS * STEADY_RATE / KEYS; tick++) {
                LockSupport.parkNanos(
                    start + tick * 1_000_000_000L * KEYS / STEADY_RATE - System.nanoTime());
                broker.send(topic, samples(KEYS));
              }
            });
    DescriptiveStatistics delays = new DescriptiveStatistics();
    while (delays.getN() < STEADY_SECONDS * STEADY_RATE) {
      List<ConsumerRecord<String, String>> records = poll(consumer);
      Instant now = Instant.now();
      for (ConsumerRecord<String, String> record : records) {
        Instant sent = Instant.parse(Runs.JSON.readTree(record.value()).get("time").asText());
        delays.addValue(Duration.between(sent, now).toNanos() / 1e6);
      }
    }
    sender.join();
    return delays;
  }

  private static List<ConsumerRecord<String, String>> poll(KafkaConsumer<String, String> consumer) {
    List<ConsumerRecord<String, String>> records = new ArrayList<>();
    Instant deadline = Instant.now().plusSeconds(120);
    while (records.isEmpty()) {
      assertThat(Instant.now()).as("the wait for the job's output").isBefore(deadline);
      consumer.poll(Duration.ofSeconds(1)).forEach(records::add);
    }
    return records;
  }

  /** Values have six decimals, as metrics do. */
  private List<Sample> samples(int count) {
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] values = model.nextValues();
      Arrays.setAll(values, j -> Math.rint(values[j] * 1e6) / 1e6);
      samples.add(Sample.of("key-" + i % KEYS, Instant.now(), values));
    }
    return samples;
  }

  @Override
  public void close() {
    broker.close();
  }
}
