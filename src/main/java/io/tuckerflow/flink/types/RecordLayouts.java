package io.tuckerflow.flink.types;

import static io.tuckerflow.flink.types.FieldLayouts.NUMBER;
import static io.tuckerflow.flink.types.FieldLayouts.TEXT;
import static io.tuckerflow.flink.types.FieldLayouts.TEXTS;
import static io.tuckerflow.flink.types.FieldLayouts.TIME;
import static io.tuckerflow.flink.types.FieldLayouts.readNullable;
import static io.tuckerflow.flink.types.FieldLayouts.writeNullable;

import io.tuckerflow.records.Alert;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Origin;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Sample;
import io.tuckerflow.records.Statistic;
import io.tuckerflow.records.Transform;
import java.util.Arrays;
import java.util.List;

/** The layouts of the public records: each one's components, in the order of their declaration. */
final class RecordLayouts {

  /** The keys of a fleet take turns, so each needs a slot of its own. */
  private static final int KEYS = 1 << 13;

  private RecordLayouts() {}

  static Layout<Sample> sample() {
    Layout<String> key = new InterningLayout<>(TEXT, KEYS);
    Layout<double[]> values = new FieldLayouts.DoubleArrayLayout();
    Layout<List<String>> columns = new ColumnsLayout();
    Layout<Origin> origin = origin();
    return FieldLayouts.of(
        (sample, out) -> {
          key.write(sample.key(), out);
          writeNullable(TIME, sample.time(), out);
          values.write(sample.values(), out);
          columns.write(sample.columns(), out);
          writeNullable(TEXT, sample.label(), out);
          origin.write(sample.origin(), out);
        },
        in ->
            new Sample(
                key.read(in),
                readNullable(TIME, in),
                values.read(in),
                columns.read(in),
                readNullable(TEXT, in),
                origin.read(in)));
  }

  static Layout<Features> features() {
    Layout<String> key = new InterningLayout<>(TEXT);
    Layout<double[]> numbers = new FieldLayouts.DoubleArrayLayout();
    return FieldLayouts.of(
        (features, out) -> {
          key.write(features.key(), out);
          out.writeLong(features.seq());
          writeNullable(TIME, features.time(), out);
          writeNullable(TEXT, features.label(), out);
          out.writeByte(features.phase());
          writeNullable(numbers, features.features(), out);
          writeNullable(NUMBER, features.score(), out);
          writeNullable(NUMBER, features.threshold(), out);
          out.writeBoolean(features.alert());
        },
        in ->
            new Features(
                key.read(in),
                in.readLong(),
                readNullable(TIME, in),
                readNullable(TEXT, in),
                in.readByte(),
                readNullable(numbers, in),
                readNullable(NUMBER, in),
                readNullable(NUMBER, in),
                in.readBoolean()));
  }

  /**
   * Version 2 negates the order, and ends with three more components. The mark is in each record
   * since those in flight in a checkpoint are stored without their serializer's version.
   */
  static Layout<Core> core() {
    Layout<double[]> numbers = new FieldLayouts.DoubleArrayLayout();
    Layout<double[][]> rows = rowsOf(numbers);
    return FieldLayouts.of(
        (core, out) -> {
          TEXT.write(core.key(), out);
          out.writeLong(core.seq());
          out.writeInt(-core.order());
          TEXTS.write(core.columns(), out);
          rows.write(core.basis(), out);
          numbers.write(core.core(), out);
          out.writeDouble(core.unit());
          out.writeLong(core.heldOut());
          out.writeDouble(core.objective());
          out.writeDouble(core.relativeError());
          numbers.write(core.transform().center(), out);
          numbers.write(core.transform().scale(), out);
          writeNullable(rows, core.transform().whitening(), out);
          writeNullable(rows, core.transform().cycle(), out);
          TEXT.write(core.statistic().name(), out);
          TEXT.write(core.kind().name(), out);
          out.writeLong(core.samples());
        },
        in -> {
          String key = TEXT.read(in);
          long seq = in.readLong();
          int order = in.readInt();
          boolean versionOne = order > 0;
          List<String> columns = TEXTS.read(in);
          double[][] basis = rows.read(in);
          double[] entries = numbers.read(in);
          double unit = in.readDouble();
          long heldOut = in.readLong();
          return new Core(
              key,
              seq,
              Math.abs(order),
              columns,
              basis,
              entries,
              unit,
              heldOut,
              in.readDouble(),
              in.readDouble(),
              new Transform(
                  numbers.read(in),
                  numbers.read(in),
                  readNullable(rows, in),
                  readNullable(rows, in)),
              versionOne ? Statistic.MOMENT : Statistic.valueOf(TEXT.read(in)),
              versionOne ? Core.Kind.HELD_OUT : Core.Kind.valueOf(TEXT.read(in)),
              versionOne ? heldOut : in.readLong());
        });
  }

  static Layout<Alert> alert() {
    Layout<List<Alert.Cause>> causes = FieldLayouts.listOf(cause());
    return FieldLayouts.of(
        (alert, out) -> {
          TEXT.write(alert.key(), out);
          out.writeLong(alert.seq());
          writeNullable(TIME, alert.time(), out);
          out.writeDouble(alert.score());
          out.writeDouble(alert.threshold());
          causes.write(alert.causes(), out);
        },
        in ->
            new Alert(
                TEXT.read(in),
                in.readLong(),
                readNullable(TIME, in),
                in.readDouble(),
                in.readDouble(),
                causes.read(in)));
  }

  static Layout<Incident> incident() {
    Layout<List<Alert.Cause>> causes = FieldLayouts.listOf(cause());
    Layout<Incident.End> end = end();
    Layout<List<Incident.Point>> trace = FieldLayouts.listOf(point());
    return FieldLayouts.of(
        (incident, out) -> {
          TEXT.write(incident.id(), out);
          TEXT.write(incident.key(), out);
          TEXT.write(incident.kind().name(), out);
          out.writeLong(incident.seq());
          writeNullable(TIME, incident.time(), out);
          causes.write(incident.causes(), out);
          writeNullable(NUMBER, incident.peak(), out);
          TEXT.write(incident.summary(), out);
          writeNullable(end, incident.end(), out);
          trace.write(incident.trace(), out);
        },
        in ->
            new Incident(
                TEXT.read(in),
                TEXT.read(in),
                Incident.Kind.valueOf(TEXT.read(in)),
                in.readLong(),
                readNullable(TIME, in),
                causes.read(in),
                readNullable(NUMBER, in),
                TEXT.read(in),
                readNullable(end, in),
                trace.read(in)));
  }

  static Layout<Reject> reject() {
    Layout<Origin> origin = origin();
    return FieldLayouts.of(
        (reject, out) -> {
          origin.write(reject.origin(), out);
          writeNullable(TEXT, reject.key(), out);
          TEXT.write(reject.reason().name(), out);
          TEXT.write(reject.message(), out);
          TEXT.write(reject.text(), out);
        },
        in ->
            new Reject(
                origin.read(in),
                readNullable(TEXT, in),
                Reject.Reason.valueOf(TEXT.read(in)),
                TEXT.read(in),
                TEXT.read(in)));
  }

  private static Layout<Alert.Cause> cause() {
    return FieldLayouts.of(
        (cause, out) -> {
          TEXT.write(cause.column(), out);
          out.writeDouble(cause.share());
          out.writeDouble(cause.value());
          out.writeDouble(cause.expected());
        },
        in -> new Alert.Cause(TEXT.read(in), in.readDouble(), in.readDouble(), in.readDouble()));
  }

  private static Layout<Incident.End> end() {
    return FieldLayouts.of(
        (end, out) -> {
          out.writeLong(end.seq());
          writeNullable(TIME, end.time(), out);
          TEXT.write(end.resolution().name(), out);
        },
        in ->
            new Incident.End(
                in.readLong(), readNullable(TIME, in), Incident.Resolution.valueOf(TEXT.read(in))));
  }

  private static Layout<Incident.Point> point() {
    Layout<double[]> numbers = new FieldLayouts.DoubleArrayLayout();
    return FieldLayouts.of(
        (point, out) -> {
          out.writeLong(point.seq());
          writeNullable(TIME, point.time(), out);
          numbers.write(point.values(), out);
          numbers.write(point.expected(), out);
        },
        in ->
            new Incident.Point(
                in.readLong(), readNullable(TIME, in), numbers.read(in), numbers.read(in)));
  }

  static Layout<Origin> origin() {
    Layout<String> source = new InterningLayout<>(TEXT);
    return FieldLayouts.of(
        (origin, out) -> {
          source.write(origin.source(), out);
          out.writeInt(origin.partition());
          out.writeLong(origin.position());
        },
        in -> new Origin(source.read(in), in.readInt(), in.readLong()));
  }

  private static Layout<double[][]> rowsOf(Layout<double[]> row) {
    Layout<List<double[]>> list = FieldLayouts.listOf(row);
    return FieldLayouts.of(
        (rows, out) -> list.write(Arrays.asList(rows), out),
        in -> list.read(in).toArray(double[][]::new));
  }
}
