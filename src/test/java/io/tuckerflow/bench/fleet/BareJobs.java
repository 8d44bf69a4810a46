package io.tuckerflow.bench.fleet;

import io.tuckerflow.flink.kafka.KafkaDecoder;
import io.tuckerflow.flink.types.SourceItem;
import io.tuckerflow.format.decode.ReadOptions;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/** The least that a Flink job can do with a topic, with a checkpoint each second. */
final class BareJobs {

  private BareJobs() {}

  /** Takes {@code copy} or {@code decode}, the brokers, the topic, and a name for the run. */
  public static void main(String[] arguments) throws Exception {
    StreamExecutionEnvironment flink =
        Loopback.environment(Map.of("execution.checkpointing.interval", "1 s"));
    if (arguments[0].equals("copy")) {
      KafkaSource<byte[]> source =
          BareJobs.<byte[]>source(arguments).setValueOnlyDeserializer(new Bytes()).build();
      flink
          .fromSource(source, WatermarkStrategy.noWatermarks(), "kafka")
          .sinkTo(sink(arguments[1], arguments[3]));
    } else {
      KafkaDecoder decoder =
          new KafkaDecoder(ReadOptions.DEFAULTS, Map.of(arguments[2], "telegraf"));
      flink
          .fromSource(
              BareJobs.<SourceItem>source(arguments).setDeserializer(decoder).build(),
              WatermarkStrategy.noWatermarks(),
              "kafka")
          .sinkTo(new DiscardingSink<>());
    }
    flink.execute();
  }

  private static <T> KafkaSourceBuilder<T> source(String[] arguments) {
    return KafkaSource.<T>builder()
        .setBootstrapServers(arguments[1])
        .setTopics(arguments[2])
        .setGroupId("tuckerflow-" + arguments[3])
        .setProperty("isolation.level", "read_committed");
  }

  private static KafkaSink<byte[]> sink(String brokers, String run) {
    return KafkaSink.<byte[]>builder()
        .setBootstrapServers(brokers)
        .setRecordSerializer(
            KafkaRecordSerializationSchema.<byte[]>builder()
                .setTopic(run + ".features")
                .<byte[]>setValueSerializationSchema(new Bytes())
                .build())
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(run)
        .setProperty("transaction.timeout.ms", "900000")
        .setProperty("batch.size", "131072") // as ours
        .build();
  }

  private static final class Bytes extends AbstractDeserializationSchema<byte[]>
      implements SerializationSchema<byte[]> {
    private static final long serialVersionUID = 1L;

    @Override
    public byte[] serialize(byte[] message) {
      return message;
    }

    @Override
    public byte[] deserialize(byte[] message) {
      return message;
    }
  }
}
