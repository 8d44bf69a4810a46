package io.tuckerflow.flink.connect;

import io.tuckerflow.flink.commit.AuditedSink;
import io.tuckerflow.flink.commit.TopicSchema;
import io.tuckerflow.flink.types.KafkaMessage;
import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.format.record.RunFolder;
import io.tuckerflow.records.UnusableInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A topic for each stream: {@code PREFIX.features} and so on. */
public final class KafkaDestination implements Destination {

  /** The most that brokers allow by default. Flink's own default is above that, and fails. */
  private static final int TRANSACTION_MILLIS = 15 * 60 * 1000;

  /** With Kafka's own 16 KiB, a backlog takes a request for every fifty records. */
  private static final int BATCH_BYTES = 128 << 10;

  private final KafkaAddress address;
  private final boolean exactlyOnce;
  private final Properties producer;
  private final String transactionPrefix;
  private final Map<String, Integer> messageBytes;
  private final Set<String> missing = new HashSet<>();
  private final List<String> warnings = new ArrayList<>();

  /**
   * Checks the settings, and creates the topics that are missing.
   *
   * @param chosen the streams to write; by default all, though incidents only if the brokers allow
   * @param leaveToJob whether missing topics wait for the job's sinks to create them
   * @throws UnusableInputException if either fails
   */
  public KafkaDestination(
      KafkaAddress address,
      KafkaProperties properties,
      boolean exactlyOnce,
      Optional<List<String>> chosen,
      boolean leaveToJob) {
    this.address = address;
    this.exactlyOnce = exactlyOnce;
    producer = properties.forProducer(address);
    producer.putIfAbsent(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "" + TRANSACTION_MILLIS);
    producer.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, "" + Brokers.MESSAGE_BYTES);
    Object given = producer.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    transactionPrefix = Objects.requireNonNullElse(given, "tuckerflow").toString();
    messageBytes =
        Brokers.ask(
            address, properties, producer, brokers -> provideTopics(brokers, chosen, leaveToJob));
    // A topic's limit holds for a whole batch.
    int batch = messageBytes.values().stream().reduce(BATCH_BYTES, Math::min);
    producer.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, "" + batch);
  }

  @Override
  public String name() {
    return address.toString();
  }

  @Override
  public List<String> streams() {
    return RunFolder.STREAMS.stream()
        .filter(name -> messageBytes.containsKey(topicOf(name)))
        .toList();
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The start of the topics' names. */
  public String prefix() {
    return address.topic();
  }

  /** Whether records wait for a checkpoint before readers see them. */
  public boolean isExactlyOnce() {
    return exactlyOnce;
  }

  /** How long after its first record Kafka aborts a transaction. */
  public Duration transactionTimeout() {
    return Duration.ofMillis(
        Long.parseLong(producer.getProperty(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG).strip()));
  }

  @Override
  public Optional<BrokerWatch> watch() {
    return Optional.of(new BrokerWatch(address, producer, messageBytes.keySet()));
  }

  @Override
  public <T> void write(DataStream<T> records, RecordStream<T> stream) {
    String topic = topicOf(stream.name());
    KafkaSink<KafkaMessage> sink =
        KafkaSink.<KafkaMessage>builder()
            .setKafkaProducerConfig(producer)
            .setRecordSerializer(
                new TopicSchema(
                    topic, missing.contains(topic) ? creation(address, producer, topic) : () -> {}))
            .setDeliveryGuarantee(
                exactlyOnce ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
            .setTransactionalIdPrefix(transactionsOf(topic))
            // Otherwise each checkpoint leaves a new name in the brokers' memory for a week.
            .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
            .build();
    boolean idle = !messageBytes.containsKey(topic);
    DataStream<T> written = idle ? stream.omit(records) : records;
    int limit = messageBytes.getOrDefault(topic, Brokers.MESSAGE_BYTES);
    written
        .transform("encode", RecordType.KAFKA_MESSAGE, new KafkaEncoder<>(stream, topic, limit))
        .uid(stream.name() + "-encoded")
        .sinkTo(new AuditedSink<>(sink, producer, idle))
        .name(stream.name())
        .uid(stream.name() + "-to-kafka");
  }

  private static TopicSchema.Preparation creation(
      KafkaAddress address, Properties client, String topic) {
    return () -> Brokers.provide(address, client, topic);
  }

  private Map<String, Integer> provideTopics(
      Brokers brokers, Optional<List<String>> chosen, boolean leaveToJob) {
    if (leaveToJob) {
      brokers.rehearse();
    }
    newProducer(producer).close();
    int request =
        Integer.parseInt(producer.getProperty(ProducerConfig.MAX_REQUEST_SIZE_CONFIG).strip());
    Map<String, Integer> limits = new HashMap<>();
    for (String stream : chosen.orElse(RunFolder.STREAMS)) {
      String topic = topicOf(stream);
      boolean required = chosen.isPresent() || !stream.equals(RecordStream.INCIDENTS.name());
      if (mayWrite(brokers, topic, required)) {
        limits.put(topic, Math.min(request, brokers.provide(topic)));
      }
    }
    missing.addAll(brokers.uncreated());
    if (exactlyOnce) {
      limits.keySet().stream().sorted().findFirst().ifPresent(this::checkTimeout);
    }
    return limits;
  }

  /** Tries it under a name that no sink uses. Reading the brokers' limit would need a right. */
  private void checkTimeout(String topic) {
    Properties trial = new Properties();
    trial.putAll(producer);
    trial.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionsOf(topic) + "-check");
    try (KafkaProducer<byte[], byte[]> client = newProducer(trial)) {
      client.initTransactions();
    } catch (KafkaException e) {
      // The client has no type for this error. Any other concerns only the trial's own name.
      if (ExceptionUtils.findThrowableWithMessage(e, "transaction.max.timeout.ms").isPresent()) {
        throw new UnusableInputException(
            "transaction.timeout.ms is "
                + transactionTimeout().toMillis()
                + ", which is above the brokers' transaction.max.timeout.ms. Set a lower one in"
                + " --kafka-properties, or raise theirs.",
            e);
      }
    }
  }

  private static KafkaProducer<byte[], byte[]> newProducer(Properties settings) {
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A deployment that is older than a stream has no right to its topic, and must go on running. */
  private boolean mayWrite(Brokers brokers, String topic, boolean required) {
    Optional<String> obstacle =
        brokers.obstacleTo(topic, exactlyOnce ? transactionsOf(topic) : null);
    if (obstacle.isEmpty()) {
      return true;
    }
    String fault = "Cannot write to the topic " + topic + ": " + obstacle.get() + ".";
    if (required) {
      throw new UnusableInputException(fault + " Mend that, or take it out of --streams.");
    }
    warnings.add(
        fault + " The job goes on without that stream. Mend that and restart, or give --streams.");
    return false;
  }

  private String transactionsOf(String topic) {
    return transactionPrefix + "-" + topic;
  }

  private String topicOf(String stream) {
    return address.topic() + "." + stream;
  }
}
