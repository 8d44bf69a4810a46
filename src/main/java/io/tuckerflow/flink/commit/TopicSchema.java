package io.tuckerflow.flink.commit;

import io.tuckerflow.flink.types.KafkaMessage;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Addresses messages to one topic. */
public record TopicSchema(String topic, Preparation preparation)
    implements KafkaRecordSerializationSchema<KafkaMessage>, KafkaDatasetFacetProvider {

  /** What is done on each task, before the sink asks the brokers anything. */
  public interface Preparation extends Runnable, Serializable {}

  @Override
  public void open(SerializationSchema.InitializationContext context, KafkaSinkContext sink) {
    preparation.run();
  }

  @Override
  public ProducerRecord<byte[], byte[]> serialize(
      KafkaMessage message, KafkaSinkContext sink, Long timestamp) {
    // Without the sample's timestamp: an old one would let retention delete the record at once.
    return new ProducerRecord<>(topic, message.key(), message.json());
  }

  /** Tells the sink where to look for the transactions that a crash left open. */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
  }
}
