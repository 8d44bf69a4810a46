package io.tuckerflow.cli;

import static io.tuckerflow.cli.Runs.JSON;
import static io.tuckerflow.cli.Runs.tuckerflow;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tuckerflow.cli.Runs.Result;
import io.tuckerflow.flink.Streams;
import io.tuckerflow.format.record.RecordJson;
import io.tuckerflow.records.Sample;
import io.tuckerflow.report.MadeUpRun;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
@Tag("long")
class KafkaITCase {

  private static Broker broker;

  @TempDir private Path folder;

  @BeforeAll
  static void startBroker(@TempDir Path data) throws IOException {
    broker = new Broker(data);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private Path properties(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "kafka", ".properties"), text);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  /** Returns where each one went, and the reason that its reject must give. */
  private static List<String> sendBadMessages(String topic) throws Exception {
    List<Map.Entry<String, byte[]>> messages =
        List.of(
            Map.entry("malformed", bytes("{\"values\": [1, 2")),
            Map.entry("bad_encoding", new byte[] {'{', '"', (byte) 0xC3, '(', '"', ':', '1', '}'}),
            Map.entry("wrong_width", bytes("{\"values\": [1, 2]}")),
            Map.entry("too_large", bytes("{\"values\": " + "[".repeat(100_000))),
            Map.entry("too_large", bytes("{\"values\": [" + "1,".repeat(300_000) + "1]}")),
            Map.entry("too_large", bytes("{\"key\": \"" + "k".repeat(5000) + "\", \"a\": 1}")));
    List<String> places = new ArrayList<>();
    for (Map.Entry<String, byte[]> message : messages) {
      RecordMetadata sent = broker.send(topic, bytes("key-0"), message.getValue());
      places.add(topic + " " + sent.partition() + " " + sent.offset() + " " + message.getKey());
    }
    broker.send(topic, bytes("key-0"), null);
    return places;
  }

  private static List<String> rejectsIn(String topic) throws IOException {
    List<String> places = new ArrayList<>();
    for (var message : broker.committed(topic)) {
      JsonNode reject = JSON.readTree(message.value());
      List<String> fields = List.of("topic", "partition", "offset", "reason");
      places.add(String.join(" ", fields.stream().map(f -> reject.get(f).asText()).toList()));
    }
    return places;
  }

  @Test
  void badMessagesAndACrashLeaveTheRecordsOfAFileRun() throws Exception {
    List<Sample> samples = Streams.samples(3, 21_000);
    Path file = Runs.write(folder.resolve("in.csv"), samples);
    tuckerflow("run --key key --input", file, "--output", folder.resolve("out"));
    Streams.Records unbroken = Runs.records(folder.resolve("out"));
    broker.create("crash", 4, Map.of());
    String run = "run --input " + broker.address("crash") + " --output " + broker.address("crash");

    broker.send("crash", samples.subList(0, 7000));
    List<String> bad = sendBadMessages("crash");
    try (Spawned first = Spawned.tuckerflow(folder, run, "--checkpoint-dir state")) {
      first.await("the first part", () -> broker.committed("crash.features").size() == 7000);
      assertThat(first.interrupt().awaitExit(0)).contains("7,000 samples", "1 tombstone");
    }
    broker.send("crash", samples.subList(7000, 14_000));
    try (Spawned killed =
        Spawned.tuckerflow(folder, run, "--checkpoint-dir state --checkpoint-interval 0")) {
      killed.await(
          "an open transaction", () -> broker.everything("crash.features").size() == 14_000);
    }
    assertThat(broker.committed("crash.features")).hasSize(7000);
    broker.send("crash", samples.subList(14_000, samples.size()));
    try (Spawned killed =
        Spawned.tuckerflow(folder, run, "--checkpoint-dir state --parallelism 3")) {
      killed.await("a checkpoint", () -> broker.committed("crash.features").size() > 7000);
    }
    try (Spawned last = Spawned.tuckerflow(folder, run, "--checkpoint-dir state --parallelism 2")) {
      last.await("its own output", () -> last.output().contains("Resuming"));
      broker.send("crash", bytes("key-0"), bytes("the end"));
      last.await("the end", () -> broker.committed("crash.rejects").size() > bad.size());
      last.await("all", () -> broker.committed("crash.features").size() >= samples.size());
      assertThat(last.interrupt().awaitExit(0)).contains("21,000 samples of 3 keys", "7 rejects");
    }

    // A topic has no end, and so no last core.
    unbroken
        .lines()
        .forEach(
            (name, lines) ->
                lines.removeIf(l -> name.startsWith("cores") && l.contains("\"seq\":6999,")));
    broker.records("crash", List.of("features", "cores", "alerts")).assertSameAs(unbroken);
    assertThat(rejectsIn("crash.rejects")).hasSize(bad.size() + 1).containsAll(bad);
  }

  @Test
  void loneSampleComesOutWithoutACheckpointWhileOtherPartitionsAreIdle() throws Exception {
    broker.create("slow", 4, Map.of());
    broker.send("slow", new byte[] {(byte) 0xFF, 1}, bytes("{\"cpu\": 0.5, \"memory\": 7}"));
    String options = "--delivery at-least-once --checkpoint-interval 0 --parallelism 2";

    try (Spawned run =
        Spawned.tuckerflow(
            folder,
            "run --input",
            broker.address("slow"),
            "--output",
            broker.address("slow"),
            options)) {
      run.await("the sample", () -> !broker.committed("slow.features").isEmpty());
      run.interrupt().awaitExit(0);
    }

    assertThat(broker.committed("slow.features"))
        .singleElement()
        .matches(m -> m.key().equals("ff01"));
    assertThat(broker.committed("slow.cores")).as("nothing can resume, so it drains").hasSize(1);
  }

  @Test
  void generatedTopicIsReadThroughSaslIntoAFolderAndNoSecretIsShown() throws Exception {
    String login = Broker.login(Broker.PASSWORD);
    Path settings = properties(login + "stopping.offsets=latest\n");
    String topic = broker.saslAddress("secure");
    tuckerflow(
        "generate --columns 4 --keys 2 --samples 500 --output",
        topic,
        "--kafka-properties",
        settings);

    try (Spawned run =
        Spawned.tuckerflow(
            folder, "run --verbose --output out --input", topic, "--kafka-properties", settings)) {
      assertThat(run.awaitExit(0))
          .contains("500 samples of 2 keys", "sasl.jaas.config = [hidden]")
          .doesNotContain(Broker.PASSWORD);
    }

    assertThat(Runs.lines(folder.resolve("out"), "features")).hasSize(500);
    assertThat(folder.resolve("out/run.json")).content().doesNotContain(Broker.PASSWORD);
  }

  @Test
  void fileGoesToTopicsAndARecordTooLargeForOneIsReportedAsLost() throws Exception {
    broker.create("small.cores", 1, Map.of("max.message.bytes", "300"));
    Path file = Runs.write(folder.resolve("in.csv"), Streams.samples(2, 500));

    Result result = tuckerflow("run --key key --input", file, "--output", broker.address("small"));

    assertThat(result.status()).as(result.err()).isOne();
    assertThat(result.err()).contains("this run lost 0 messages of input and 2 records of output");
    assertThat(broker.committed("small.features")).hasSize(500);
    assertThat(broker.committed("small.cores")).isEmpty();
  }

  @Test
  void reportReadsWhatIsCommittedInTheTopicsThatThereAre() throws Exception {
    broker.create("page.incidents", 2, Map.of());
    Path page = folder.resolve("page.html");
    try (var producer = broker.transactions("page")) {
      for (String key : List.of("committed-key", "aborted-key", "pending-key")) {
        producer.beginTransaction();
        byte[] incident = new RecordJson().encode(MadeUpRun.incident(key, 5));
        producer.send(new ProducerRecord<>("page.incidents", 0, bytes(key), incident)).get();
        if (key.startsWith("committed")) {
          producer.commitTransaction();
        } else if (key.startsWith("aborted")) {
          producer.abortTransaction();
        }
      }
      Path login = properties(Broker.login(Broker.PASSWORD));
      tuckerflow(
          "report", broker.saslAddress("page"), "--kafka-properties", login, "--output", page);
    }

    assertThat(page)
        .content()
        .contains("committed-key")
        .doesNotContain("aborted-key", "pending-key");
    assertThat(tuckerflow("report", broker.address("no-page")).err()).contains("holds no run");
  }

  @Test
  void mistakesAreToldBeforeTheJobStarts() throws Exception {
    String secure = broker.saslAddress("any");

    assertRefused(broker.address("absent"), "", "no topic 'absent'");
    assertRefused(broker.address("any"), "fetch.min.bytes=some", "fetch.min.bytes");
    assertRefused(broker.address("any"), "starting.offsets=yesterday", "starting.offsets");
    assertRefused(secure, Broker.login("Wrong77"), "Authentication failed");
    assertRefused(secure, Broker.login("a stray \" Wrong77"), "Cannot use");
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      assertRefused(
          "kafka://127.0.0.1:" + silent.getLocalPort() + "/any", "", "No Kafka broker answers");
    }
  }

  private void assertRefused(String input, String settings, String words) throws IOException {
    Result result =
        tuckerflow(
            "run --input",
            input,
            "--kafka-properties",
            properties(settings),
            "--output",
            folder.resolve("out"));

    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(words).doesNotContain("Wrong77");
    assertThat(result.err().lines()).hasSizeBetween(1, 2);
  }

  @Test
  void streamsComeAndGoAndATopicThatIsRefusedStopsNothing() throws Exception {
    List<Sample> samples = Streams.samples(2, 300);
    broker.create("chosen", 1, Map.of());
    broker.restrict(ResourceType.TOPIC, "chosen.incidents");
    Path login = properties(Broker.login(Broker.PASSWORD));
    String run = "run --output " + broker.saslAddress("chosen") + " --kafka-properties " + login;
    // As on a cluster, state that no operator claims is an error.
    String strict =
        "--flink-option execution.state-recovery.ignore-unclaimed-state=false --checkpoint-dir "
            + folder.resolve("state");
    List<String> told = new ArrayList<>();

    for (String streams : List.of("", " --streams alerts", " --streams features")) {
      Path file = Runs.write(folder.resolve("in.csv"), samples.subList(0, 100 * (told.size() + 1)));
      Result result = tuckerflow(run + streams, strict, "--key key --input", file);
      assertThat(result.status()).as(result.err()).isZero();
      told.add(result.err());
    }

    assertThat(told.get(0)).contains("chosen.incidents: the job has no right", "goes on without");
    assertThat(told.get(1)).doesNotContain("chosen.incidents");
    assertThat(broker.committed("chosen.features"))
        .hasSize(200)
        .noneMatch(message -> message.value().contains("\"seq\":75,"));
  }

  @ParameterizedTest
  @CsvSource({
    "unmade, TOPIC, unmade.incidents, DESCRIBE, to create it",
    "unwritten, TOPIC, unwritten.incidents, READ, to write it",
    "unread, TOPIC, unread.incidents, WRITE, to read it",
    "unnamed, TRANSACTIONAL_ID, tuckerflow-unnamed.incidents, ALTER_CONFIGS, tuckerflow-unnamed.incidents-*"
  })
  void aStreamThatIsAskedForNeedsItsRights(
      String prefix, ResourceType type, String names, AclOperation right, String words)
      throws Exception {
    if (!prefix.equals("unmade")) {
      broker.create(prefix + ".incidents", 1, Map.of());
    }
    broker.restrict(ResourceType.CLUSTER, "kafka-cluster", AclOperation.DESCRIBE);
    broker.restrict(type, names, right);

    Result result =
        tuckerflow(
            "run --key key --streams incidents --input",
            Runs.write(folder.resolve("in.csv"), Streams.samples(2, 10)),
            "--output",
            broker.saslAddress(prefix),
            "--kafka-properties",
            properties(Broker.login(Broker.PASSWORD)));

    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(prefix + ".incidents", words, "--streams");
  }

  @Test
  void alertRulesAndDocsNameTheMetricsThatTheJobHas() throws Exception {
    broker.create("metered", 1, Map.of());
    broker.send("metered", Streams.samples(2, 100));
    String topic = broker.address("metered");

    Result result =
        tuckerflow(
            "run --input",
            topic,
            "--output",
            topic,
            "--kafka-properties",
            properties("stopping.offsets=latest"),
            "--write-scores http://127.0.0.1:" + Spawned.freePort(),
            "--flink-option metrics.reporter.names.factory.class=" + MetricNames.class.getName());

    assertThat(result.status()).as(result.err()).isZero();
    Set<String> exported = MetricNames.SEEN;
    String rules = Files.readString(Path.of("deploy/prometheus-rules.yaml"));
    assertThat(Pattern.compile("flink_\\w+").matcher(rules).results().map(MatchResult::group))
        .isNotEmpty()
        .isSubsetOf(exported);
    String page = Files.readString(Path.of("docs/metrics.md"));
    String ours = "flink_taskmanager_job_task_operator_tuckerflow_";
    assertThat(exported)
        .filteredOn(name -> name.contains("_tuckerflow_"))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(page).contains("`" + name.replace(ours, "") + "`"));
  }
}
