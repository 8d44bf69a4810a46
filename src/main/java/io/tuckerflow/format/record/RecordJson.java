package io.tuckerflow.format.record;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tuckerflow.format.json.Json;
import io.tuckerflow.records.Alert;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.EnumText;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Origin;
import io.tuckerflow.records.Reject;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes the job's records as JSON in UTF-8. Use one instance for each thread.
 *
 * <p>{@code encode} gives a record without a line end, and {@code writeLine} adds one. A number
 * that is not finite is written as null.
 */
public final class RecordJson {
  /** The layout of a core record, which users store and later releases must read. */
  static final int CORE_VERSION = 2;

  private final Json out = new Json();
  private final FeaturesJson featuresOut = new FeaturesJson();

  /** A record of the features stream. */
  public byte[] encode(Features features) {
    return featuresOut.encode(features);
  }

  /** A record of the cores stream. */
  public byte[] encode(Core core) {
    return out.encode(json -> write(core, json));
  }

  /** A record of the alerts stream. */
  public byte[] encode(Alert alert) {
    return out.encode(json -> write(alert, json));
  }

  /** A record of the incidents stream. */
  public byte[] encode(Incident incident) {
    return out.encode(json -> write(incident, json));
  }

  /** A record of the rejects stream. */
  public byte[] encode(Reject reject) {
    return out.encode(json -> write(reject, json));
  }

  /** A line of the features stream. */
  public void writeLine(Features features, OutputStream stream) throws IOException {
    featuresOut.writeLine(features, stream);
  }

  /** A line of the cores stream. */
  public void writeLine(Core core, OutputStream stream) throws IOException {
    out.writeLine(json -> write(core, json), stream);
  }

  /** A line of the alerts stream. */
  public void writeLine(Alert alert, OutputStream stream) throws IOException {
    out.writeLine(json -> write(alert, json), stream);
  }

  /** A line of the incidents stream. */
  public void writeLine(Incident incident, OutputStream stream) throws IOException {
    out.writeLine(json -> write(incident, json), stream);
  }

  /** A line of the rejects stream. */
  public void writeLine(Reject reject, OutputStream stream) throws IOException {
    out.writeLine(json -> write(reject, json), stream);
  }

  /** A core with further top-level fields (numbers, booleans or text), in the map's order. */
  public byte[] encode(Core core, Map<String, ?> extraFields) {
    return out.encode(
        json -> {
          write(core, json);
          for (Map.Entry<String, ?> field : extraFields.entrySet()) {
            if (field.getValue() instanceof Double || field.getValue() instanceof Float) {
              number(json, field.getKey(), ((Number) field.getValue()).doubleValue());
            } else {
              json.writeObjectField(field.getKey(), field.getValue());
            }
          }
        });
  }

  private static void write(Core core, JsonGenerator json) throws IOException {
    json.writeNumberField("version", CORE_VERSION);
    json.writeStringField("key", core.key());
    json.writeNumberField("seq", core.seq());
    json.writeStringField("statistic", EnumText.print(core.statistic()));
    json.writeNumberField("order", core.order());
    json.writeNumberField("rank", core.rank());
    json.writeFieldName("columns");
    json.writeArray(core.columns().toArray(String[]::new), 0, core.columns().size());
    matrix(json, "basis", core.basis());
    numbers(json, "core", core.core());
    number(json, "unit", core.unit());
    json.writeStringField("kind", EnumText.print(core.kind()));
    json.writeNumberField("samples", core.samples());
    json.writeNumberField("heldOut", core.heldOut());
    number(json, "objective", core.objective());
    number(json, "relativeError", core.relativeError());
    json.writeObjectFieldStart("transform");
    numbers(json, "center", core.transform().center());
    numbers(json, "scale", core.transform().scale());
    matrix(json, "whitening", core.transform().whitening());
    matrix(json, "cycle", core.transform().cycle());
    json.writeEndObject();
  }

  private static void write(Alert alert, JsonGenerator json) throws IOException {
    json.writeStringField("key", alert.key());
    json.writeNumberField("seq", alert.seq());
    Json.time(json, alert.time());
    number(json, "score", alert.score());
    number(json, "threshold", alert.threshold());
    causes(json, alert.causes());
  }

  private static void write(Incident incident, JsonGenerator json) throws IOException {
    json.writeStringField("id", incident.id());
    json.writeStringField("key", incident.key());
    json.writeStringField("status", incident.isFiring() ? "firing" : "resolved");
    json.writeStringField("kind", incident.kind().code());
    json.writeStringField("summary", incident.summary());
    json.writeNumberField("seq", incident.seq());
    Json.time(json, incident.time());
    Incident.End end = incident.end();
    json.writeObjectField("endSeq", end == null ? null : end.seq());
    json.writeStringField(
        "endTime", end == null || end.time() == null ? null : end.time().toString());
    json.writeStringField("resolution", end == null ? null : end.resolution().code());
    number(json, "peak", incident.peak());
    causes(json, incident.causes());
    json.writeArrayFieldStart("trace");
    for (Incident.Point point : incident.trace()) {
      json.writeStartObject();
      json.writeNumberField("seq", point.seq());
      Json.time(json, point.time());
      numbers(json, "values", point.values());
      numbers(json, "expected", point.expected());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void causes(JsonGenerator json, List<Alert.Cause> causes) throws IOException {
    json.writeArrayFieldStart("causes");
    for (Alert.Cause cause : causes) {
      json.writeStartObject();
      json.writeStringField("column", cause.column());
      number(json, "share", cause.share());
      number(json, "value", cause.value());
      number(json, "expected", cause.expected());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void write(Reject reject, JsonGenerator json) throws IOException {
    Origin origin = reject.origin();
    if (origin.isTopic()) {
      json.writeStringField("topic", origin.source());
      json.writeNumberField("partition", origin.partition());
      json.writeNumberField("offset", origin.position());
    } else {
      json.writeStringField("file", origin.source());
      json.writeNumberField("line", origin.position());
    }
    json.writeStringField("key", reject.key());
    json.writeStringField("reason", reject.reason().code());
    json.writeStringField("message", reject.message());
    json.writeStringField("text", reject.text());
  }

  private static void number(JsonGenerator json, String name, @Nullable Double value)
      throws IOException {
    json.writeFieldName(name);
    Json.number(json, value == null ? Double.NaN : value);
  }

  private static void numbers(JsonGenerator json, String name, double @Nullable [] values)
      throws IOException {
    json.writeFieldName(name);
    Json.numbers(json, values);
  }

  private static void matrix(JsonGenerator json, String name, double @Nullable [][] rows)
      throws IOException {
    if (rows == null) {
      json.writeNullField(name);
      return;
    }
    json.writeArrayFieldStart(name);
    for (double[] row : rows) {
      Json.numbers(json, row);
    }
    json.writeEndArray();
  }
}
