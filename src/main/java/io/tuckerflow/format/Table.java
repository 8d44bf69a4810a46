package io.tuckerflow.format;

import io.tuckerflow.format.ReadOptions.Separator;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Sample;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A table whose first line names its columns. */
record Table(
    InputFile file,
    Charset charset,
    Separator separator,
    ReadOptions options,
    List<String> names,
    List<String> columns,
    int key,
    int time,
    int label)
    implements SampleFile {
  static SampleFile inspect(InputFile file, Charset charset, ReadOptions options)
      throws IOException {
    List<String> names = List.of();
    Separator best = Separator.COMMA;
    for (Separator separator : List.of(Separator.COMMA, Separator.SEMICOLON, Separator.TAB)) {
      try (Rows rows = new Rows(new Lines(file, charset), separator)) {
        if (rows.next() && rows.width() > names.size()) {
          names = ColumnNames.distinct(rows.texts());
          best = separator;
        }
      }
    }
    int key = ColumnNames.find(names, "--key", options.key(), file);
    int time =
        options.time() == null
            ? ColumnNames.indexOf(names, "time")
            : ColumnNames.find(names, "--time", options.time(), file);
    int label = ColumnNames.find(names, "--label", options.label(), file);
    List<String> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (i != key
          && i != time
          && i != label
          && ColumnNames.indexOf(options.ignored(), names.get(i)) < 0) {
        columns.add(names.get(i));
      }
    }
    return new Table(file, charset, best, options, names, List.copyOf(columns), key, time, label);
  }

  @Override
  public boolean hasTime() {
    return time >= 0;
  }

  @Override
  public List<String> notes() {
    return List.of(
        "Reading " + file + " as a table of " + Words.count(columns.size(), "column") + ".");
  }

  @Override
  public SampleReader open() throws IOException {
    Rows rows = new Rows(new Lines(file, charset), separator);
    rows.next();
    int[] places = columns.stream().mapToInt(names::indexOf).toArray();
    MissingValues missing = new MissingValues(options.missing());
    return new SampleReader() {
      @Override
      public boolean next(Consumer<Sample> samples, Consumer<Reject> rejects) throws IOException {
        do {
          if (!rows.next()) {
            return false;
          }
        } while (rows.isBlank());
        try {
          samples.accept(decode(rows, places, missing));
        } catch (BadRecord fault) {
          rejects.accept(fault.toReject(rows.lines().origin(), null, rows.lines().excerpt()));
        }
        return true;
      }

      @Override
      public double progress() {
        return rows.lines().progress();
      }

      @Override
      public void close() throws IOException {
        rows.close();
      }
    };
  }

  private Sample decode(Rows rows, int[] places, MissingValues missing) throws BadRecord {
    if (rows.width() != names.size()) {
      throw new BadRecord(Reject.Reason.WRONG_WIDTH, rows.width() + " cells, not " + names.size());
    }
    double[] values = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      values[i] =
          Quantity.plain(rows.lines().bytes(), rows.start(places[i]), rows.end(places[i]), '.');
      if (!Double.isFinite(values[i]) && !missing.contains(rows.text(places[i]))) {
        throw BadRecord.notANumber(columns.get(i), rows.text(places[i]));
      }
      values[i] = missing.mask(values[i]);
    }
    return new Sample(
        key < 0 ? ReadOptions.DEFAULT_KEY : rows.text(key),
        time < 0 ? null : TimeText.any(rows.text(time), options),
        values,
        columns,
        label < 0 ? null : rows.text(label),
        rows.lines().origin());
  }
}
