package io.tuckerflow.flink.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.flink.metrics.Count;
import io.tuckerflow.flink.metrics.LossLedger;
import io.tuckerflow.flink.metrics.TaskCounts;
import io.tuckerflow.flink.types.KafkaMessage;
import io.tuckerflow.format.io.MessageText;
import io.tuckerflow.format.record.RecordJson;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Makes a Kafka message of a record, keyed by its sample's key. One that its topic would refuse is
 * reported as lost: sending it would fail the job, and again after each restart, for every key.
 */
final class KafkaEncoder<T> extends AbstractStreamOperator<KafkaMessage>
    implements OneInputStreamOperator<T, KafkaMessage> {
  private static final long serialVersionUID = 1L;

  /** More than the headers of a batch and its one message. */
  private static final int FRAMING_BYTES = 128;

  private final RecordStream<T> stream;
  private final String topic;
  private final int limit;
  private transient RecordJson encoder;
  private transient Counter oversized;
  private transient LossLedger losses;

  KafkaEncoder(RecordStream<T> stream, String topic, int limit) {
    this.stream = stream;
    this.topic = topic;
    this.limit = limit;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    encoder = new RecordJson();
    oversized =
        getMetricGroup().addGroup("user").addGroup(TaskCounts.SCOPE).counter("oversizedRecords");
    losses =
        new LossLedger(Count.LOST_RECORDS, getRuntimeContext(), context.getOperatorStateStore());
  }

  @Override
  public void processElement(StreamRecord<T> element) throws Exception {
    String key = stream.key(element.getValue());
    byte[] keyBytes = key == null ? null : key.getBytes(UTF_8);
    byte[] json = stream.encode(encoder, element.getValue());
    int size = FRAMING_BYTES + json.length + (keyBytes == null ? 0 : keyBytes.length);
    if (size <= limit) {
      output.collect(new StreamRecord<>(new KafkaMessage(keyBytes, json)));
      return;
    }
    oversized.inc();
    losses.report(
        1,
        ("Lost a record of key %s: it has %s bytes, and %s takes %s. Raise the topic's"
                + " max.message.bytes and the producer's max.request.size, then restart.")
            .formatted(MessageText.quote(String.valueOf(key)), size, topic, limit));
  }
}
