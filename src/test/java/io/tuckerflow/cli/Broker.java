package io.tuckerflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.flink.Streams;
import io.tuckerflow.format.decode.ReadOptions;
import io.tuckerflow.format.json.SampleJson;
import io.tuckerflow.records.Sample;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AccessControlEntryFilter;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Time;
import org.awaitility.Awaitility;

/** A real Kafka broker in this process, on 127.0.0.1, with a plain port and one behind SASL. */
public final class Broker implements AutoCloseable {

  static final String PASSWORD = "OpenSesame42";

  private static final String SETTINGS =
      """
      node.id=1
      process.roles=broker,controller
      listeners=PLAINTEXT://127.0.0.1:%1$d,SASL_PLAINTEXT://127.0.0.1:%2$d,CONTROLLER://127.0.0.1:%3$d
      controller.listener.names=CONTROLLER
      listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT
      controller.quorum.voters=1@127.0.0.1:%3$d
      sasl.enabled.mechanisms=PLAIN
      listener.name.sasl_plaintext.plain.sasl.jaas.config=\
      org.apache.kafka.common.security.plain.PlainLoginModule required user_job="%4$s";
      log.dirs=%5$s
      authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
      allow.everyone.if.no.acl.found=true
      super.users=User:ANONYMOUS
      auto.create.topics.enable=false
      offsets.topic.replication.factor=1
      offsets.topic.num.partitions=1
      transaction.state.log.replication.factor=1
      transaction.state.log.min.isr=1
      transaction.state.log.num.partitions=1
      log.cleaner.dedupe.buffer.size=2097152
      """;

  private final int port = Spawned.freePort();
  private final int saslPort = Spawned.freePort();
  private final KafkaConfig config;
  private final KafkaProducer<byte[], byte[]> producer;
  private KafkaRaftServer server;

  /** Takes further settings, each as a line of a properties file. */
  public Broker(Path folder, String... more) throws IOException {
    String text =
        SETTINGS.formatted(port, saslPort, Spawned.freePort(), PASSWORD, folder.resolve("kafka"));
    Path file = Files.writeString(folder.resolve("broker.properties"), text);
    String[] format = {"format", "-c", file.toString(), "--cluster-id=" + Uuid.randomUuid()};
    assertThat(StorageTool.execute(format, new PrintStream(OutputStream.nullOutputStream())))
        .isZero();
    Properties settings = new Properties();
    settings.load(new StringReader(text + String.join("\n", more)));
    config = KafkaConfig.fromProps(settings);
    start();
    // If a new partition refuses the first batch and takes the second, the first is never accepted.
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", hosts(), "max.in.flight.requests.per.connection", 1),
            new ByteArraySerializer(),
            new ByteArraySerializer());
  }

  /** Does something as the brokers' operator, and waits for it. */
  public <T> T administer(Function<Admin, KafkaFuture<T>> action) throws Exception {
    try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", hosts()))) {
      return action.apply(admin).get();
    }
  }

  /** As retention does. */
  void deleteBefore(String topic, long offset) throws Exception {
    var records = Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(offset));
    administer(admin -> admin.deleteRecords(records).all());
  }

  /** A client's properties for the port behind SASL. */
  static String login(String password) {
    return """
        security.protocol=SASL_PLAINTEXT
        sasl.mechanism=PLAIN
        sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \
        username="job" password="%s";
        """
        .formatted(password);
  }

  public String address(String topic) {
    return "kafka://" + hosts() + "/" + topic;
  }

  String saslAddress(String topic) {
    return "kafka://127.0.0.1:" + saslPort + "/" + topic;
  }

  public void create(String topic, int partitions, Map<String, String> settings) throws Exception {
    NewTopic wanted = new NewTopic(topic, partitions, (short) 1).configs(settings);
    administer(admin -> admin.createTopics(List.of(wanted)).all());
  }

  /** Leaves the user behind SASL only these rights to the names that start so. */
  void restrict(ResourceType type, String prefix, AclOperation... rights) throws Exception {
    ResourcePattern names = new ResourcePattern(type, prefix, PatternType.PREFIXED);
    List<AclBinding> bindings = new ArrayList<>();
    bindings.add(allow(names, "User:other", AclOperation.ALL));
    Stream.of(rights).forEach(right -> bindings.add(allow(names, "User:job", right)));
    try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", hosts()))) {
      admin.createAcls(bindings).all().get();
      AclBindingFilter filter =
          new AclBindingFilter(names.toFilter(), AccessControlEntryFilter.ANY);
      Awaitility.await()
          .until(() -> admin.describeAcls(filter).values().get().containsAll(bindings));
    }
  }

  private static AclBinding allow(ResourcePattern names, String user, AclOperation right) {
    return new AclBinding(names, new AccessControlEntry(user, "*", right, AclPermissionType.ALLOW));
  }

  RecordMetadata send(String topic, byte[] key, byte[] value) throws Exception {
    return producer.send(new ProducerRecord<>(topic, key, value)).get();
  }

  void send(String topic, List<Sample> samples) {
    SampleJson json = new SampleJson(ReadOptions.DEFAULTS);
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (Sample sample : samples) {
      sent.add(
          producer.send(
              new ProducerRecord<>(topic, sample.key().getBytes(UTF_8), json.encode(sample))));
    }
    producer.flush();
    sent.forEach(message -> assertThat(message).succeedsWithin(Duration.ZERO));
  }

  /** Sends so many messages in large batches. */
  public void fill(int count, IntFunction<ProducerRecord<byte[], byte[]>> message) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            hosts(),
            "batch.size",
            1 << 18,
            "linger.ms",
            100,
            "max.in.flight.requests.per.connection",
            1);
    try (var bulk =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      IntStream.range(0, count).mapToObj(message).forEach(bulk::send);
    }
  }

  void sendTexts(String topic, int partition, List<String> texts) {
    List<Future<RecordMetadata>> sent =
        texts.stream()
            .map(
                text ->
                    producer.send(
                        new ProducerRecord<>(topic, partition, null, text.getBytes(UTF_8))))
            .toList();
    producer.flush();
    sent.forEach(message -> assertThat(message).succeedsWithin(Duration.ZERO));
  }

  /** What a plain consumer sees now, if it reads only what is committed. */
  List<ConsumerRecord<String, String>> committed(String topic) {
    return read(topic, "read_committed");
  }

  /** With the records of open and aborted transactions. */
  List<ConsumerRecord<String, String>> everything(String topic) {
    return read(topic, "read_uncommitted");
  }

  /** The committed records of a run, by stream and by their messages' keys. */
  Streams.Records records(String prefix, List<String> streams) {
    Streams.Records records = new Streams.Records();
    for (String stream : streams) {
      committed(prefix + "." + stream)
          .forEach(message -> records.add(stream, message.key(), message.value().getBytes(UTF_8)));
    }
    return records;
  }

  KafkaProducer<byte[], byte[]> transactions(String id) {
    Map<String, Object> settings = Map.of("bootstrap.servers", hosts(), "transactional.id", id);
    var opened =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    opened.initTransactions();
    return opened;
  }

  KafkaConsumer<String, String> consumer(String isolation) {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", hosts(), "isolation.level", isolation, "fetch.max.wait.ms", 10);
    return new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer());
  }

  private List<ConsumerRecord<String, String>> read(String topic, String isolation) {
    try (var consumer = consumer(isolation)) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList();
      List<ConsumerRecord<String, String>> messages = new ArrayList<>();
      consumer.assign(partitions);
      if (!partitions.isEmpty()) {
        consumer.seekToBeginning(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        while (partitions.stream().anyMatch(p -> consumer.position(p) < ends.get(p))) {
          consumer.poll(Duration.ofMillis(100)).forEach(messages::add);
        }
      }
      return messages;
    }
  }

  /** Begins an outage. */
  void stop() {
    server.shutdown();
    server.awaitShutdown();
  }

  /** Ends it. */
  void start() {
    server = new KafkaRaftServer(config, Time.SYSTEM);
    server.startup();
  }

  public String hosts() {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    producer.close();
    stop();
  }
}
