package io.tuckerflow.flink.connect;

import io.tuckerflow.format.record.RecordJson;
import io.tuckerflow.records.Alert;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Reject;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/** One of a run's output streams: its name, and how its records are keyed and written. */
public final class RecordStream<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final RecordStream<Features> FEATURES =
      new RecordStream<>("features", Features::key, RecordJson::encode, RecordJson::writeLine);
  public static final RecordStream<Core> CORES =
      new RecordStream<>("cores", Core::key, RecordJson::encode, RecordJson::writeLine);
  public static final RecordStream<Alert> ALERTS =
      new RecordStream<>("alerts", Alert::key, RecordJson::encode, RecordJson::writeLine);
  public static final RecordStream<Incident> INCIDENTS =
      new RecordStream<>("incidents", Incident::key, RecordJson::encode, RecordJson::writeLine);
  public static final RecordStream<Reject> REJECTS =
      new RecordStream<>("rejects", Reject::key, RecordJson::encode, RecordJson::writeLine);

  private final String name;
  private final KeyGetter<T> key;
  private final JsonEncoder<T> json;
  private final LineWriter<T> line;

  private RecordStream(String name, KeyGetter<T> key, JsonEncoder<T> json, LineWriter<T> line) {
    this.name = name;
    this.key = key;
    this.json = json;
    this.line = line;
  }

  /** The name of its folder, and the end of its topic's. */
  String name() {
    return name;
  }

  /** Lets no record through, for a sink that is there only to claim its state. */
  DataStream<T> omit(DataStream<T> records) {
    return records.filter(record -> false).name("omit").uid(name + "-omitted");
  }

  @Nullable String key(T record) {
    return key.of(record);
  }

  byte[] encode(RecordJson encoder, T record) {
    return json.of(encoder, record);
  }

  void writeLine(RecordJson encoder, T record, OutputStream out) throws IOException {
    line.write(encoder, record, out);
  }

  private interface LineWriter<T> extends Serializable {
    void write(RecordJson encoder, T record, OutputStream out) throws IOException;
  }

  private interface KeyGetter<T> extends Serializable {
    @Nullable String of(T record);
  }

  private interface JsonEncoder<T> extends Serializable {
    byte[] of(RecordJson encoder, T record);
  }
}
