package io.tuckerflow.flink.connect;

import org.apache.flink.streaming.api.datastream.DataStream;

/** Where a run writes. */
public sealed interface Destination permits FolderDestination, KafkaDestination {

  /** The path or the address. It holds no secret. */
  String name();

  /** Adds the sink of one stream, such as {@code features}, to the job. */
  <T> void write(DataStream<T> records, RecordStream<T> stream);
}
