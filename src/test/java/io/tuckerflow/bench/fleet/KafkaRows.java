package io.tuckerflow.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.cli.Broker;
import io.tuckerflow.cli.Spawned;
import io.tuckerflow.format.decode.ReadOptions;
import io.tuckerflow.format.json.SampleJson;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A job works off a topic's backlog, on a broker in this process. Its rate is that of the offsets
 * which its checkpoints commit, in the second half of the backlog, when the JIT has done its work.
 */
final class KafkaRows {
  private static final String TOPIC = "in";
  private static final int PARTITIONS = 4;
  private static final int HOSTS = 100;
  private static final int MESSAGES = 7_000_000;

  private KafkaRows() {}

  static void samples(Path work, int runs) throws Exception {
    Hosts hosts = new Hosts();
    SampleJson json = new SampleJson(ReadOptions.DEFAULTS);
    compare(
        new Comparison("Kafka to Kafka, exactly once, messages a second", "A job that copies them"),
        i -> message(i % HOSTS, json.encode(hosts.sample(i % HOSTS, i / HOSTS).named(List.of()))),
        "copy",
        "features,cores,alerts,incidents,rejects",
        work,
        runs);
  }

  static void readings(Path work, int runs) throws Exception {
    Hosts hosts = new Hosts();
    compare(
        new Comparison("Telegraf's messages to incidents, a second", "A job that decodes them"),
        i -> {
          int host = i / Hosts.MESSAGES % HOSTS;
          String text = hosts.telegraf(host, i / Hosts.MESSAGES / HOSTS, i % Hosts.MESSAGES);
          return message(host, text.getBytes(UTF_8));
        },
        "decode",
        "incidents,rejects",
        work,
        runs);
  }

  private static ProducerRecord<byte[], byte[]> message(int host, byte[] value) {
    return new ProducerRecord<>(TOPIC, Hosts.name(host).getBytes(UTF_8), value);
  }

  private static void compare(
      Comparison row,
      IntFunction<ProducerRecord<byte[], byte[]>> messages,
      String rival,
      String streams,
      Path work,
      int runs)
      throws Exception {
    try (Broker broker = new Broker(work)) {
      broker.create(TOPIC, PARTITIONS, Map.of());
      broker.fill(MESSAGES, messages);
      for (int run = 0; run < runs; run++) {
        String ours = "ours-" + run;
        String theirs = "theirs-" + run;
        broker.create(theirs + ".features", 1, Map.of());
        List<String> job =
            List.of(
                Build.CURRENT.folder().resolve("tuckerflow").toString(),
                "run",
                "--input=" + broker.address(TOPIC),
                "--output=" + broker.address(ours),
                "--streams=" + streams);
        List<String> bare =
            Build.CURRENT.java("", BareJobs.class, rival, broker.hosts(), TOPIC, theirs);
        row.add(rate(broker, job, ours, work), rate(broker, bare, theirs, work));
      }
    }
    row.print();
  }

  private record Commit(long messages, long nanos) {}

  /** The last commit is left out, since the job had nothing to do for a part of its time. */
  private static double rate(Broker broker, List<String> command, String run, Path work)
      throws Exception {
    List<Commit> commits = new ArrayList<>();
    try (Spawned job = new Spawned(work, Map.of(), command);
        Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.hosts()))) {
      AtomicLong done = new AtomicLong();
      while (done.get() < MESSAGES) {
        long before = done.get();
        job.await(
            "a commit after " + before + " messages",
            Duration.ofMillis(50),
            () -> done.accumulateAndGet(committed(admin, "tuckerflow-" + run), Math::max) > before);
        if (done.get() >= MESSAGES / 2 && done.get() < MESSAGES) {
          commits.add(new Commit(done.get(), System.nanoTime()));
        }
      }
    }
    Commit first = commits.get(0);
    Commit last = commits.get(commits.size() - 1);
    return (last.messages - first.messages) * 1e9 / (last.nanos - first.nanos);
  }

  private static long committed(Admin admin, String group) throws Exception {
    return admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .get()
        .values()
        .stream()
        .mapToLong(OffsetAndMetadata::offset)
        .sum();
  }
}
