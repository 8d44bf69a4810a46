package io.tuckerflow.format;

import io.tuckerflow.format.ReadOptions.DateOrder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Where a table keeps its times, and how they are written.
 *
 * @param column the time, or the date if {@code clock} has the time of day
 * @param clock the time of day, if it has a column of its own
 * @param form how the cells are written
 * @param order null if the dates can be read in only one way
 * @param zone for times that state none
 */
record TimeColumn(
    Column column, @Nullable Column clock, Form form, @Nullable DateOrder order, ZoneId zone) {

  /** The ways to write a time. */
  enum Form {
    WRITTEN(""),
    MONTH(" as year and month"),
    HOUR(" as year, month, day and hour"),
    CLOCK(" as a time of day on 1970-01-01"),
    EPOCH(" as a count since 1970"),
    SERIAL(" as a spreadsheet's day number"),
    SECONDS(" as seconds from 1970-01-01"),
    MILLISECONDS(" as milliseconds from 1970-01-01");

    private final String description;

    Form(String description) {
      this.description = description;
    }
  }

  /** A spreadsheet's number of 1970-01-01. */
  private static final BigDecimal SERIAL_OF_EPOCH = BigDecimal.valueOf(25_569);

  /** The time of the current row, or null if its cell is missing. */
  @Nullable Instant read(TableRows row, MissingValues missing) throws BadRecord {
    String text = text(row);
    Instant time = parse(text);
    if (time == null && !missing.contains(row.text(column.index()))) {
      throw BadRecord.notATime(text);
    }
    return time;
  }

  String text(TableRows row) {
    String date = row.text(column.index());
    return clock == null ? date : date + " " + row.text(clock.index());
  }

  @Nullable Instant parse(String text) {
    return switch (form) {
      case WRITTEN -> TimeText.written(text, order, zone);
      case MONTH -> TimeText.written(text + "01", null, zone);
      case HOUR -> text.length() == 10 ? TimeText.written(text + "00", null, zone) : null;
      case CLOCK ->
          TimeText.isClock(text) ? TimeText.written("1970-01-01 " + text, null, zone) : null;
      case EPOCH -> TimeText.epoch(text);
      case SERIAL -> TimeText.isNumber(text) ? ofSerial(TimeText.decimal(text)) : null;
      case SECONDS -> TimeText.isNumber(text) ? TimeText.ofSeconds(TimeText.decimal(text)) : null;
      case MILLISECONDS ->
          TimeText.isNumber(text)
              ? TimeText.ofSeconds(TimeText.decimal(text).movePointLeft(3))
              : null;
    };
  }

  /** Rounds to the second if that is within the last digit written, since a day has 86,400. */
  private @Nullable Instant ofSerial(BigDecimal days) {
    BigDecimal seconds = days.subtract(SERIAL_OF_EPOCH).multiply(BigDecimal.valueOf(86_400));
    Instant local =
        TimeText.ofSeconds(seconds.setScale(days.scale() > 8 ? 3 : 0, RoundingMode.HALF_UP));
    return local == null
        ? null
        : LocalDateTime.ofInstant(local, ZoneOffset.UTC).atZone(zone).toInstant();
  }

  TimeColumn withOrder(@Nullable DateOrder other) {
    return new TimeColumn(column, clock, form, other, zone);
  }

  /** Says how times are read, with the first as an example. */
  String describe() {
    String names =
        Words.quote(column.name()) + (clock == null ? "" : " and " + Words.quote(clock.name()));
    String how =
        order == null
            ? form.description
            : order == DateOrder.DMY
                ? ", day first"
                : order == DateOrder.MDY ? ", month first" : ", year first";
    String first = column.cells().isEmpty() ? "" : column.cells().get(0);
    first += clock == null || clock.cells().isEmpty() ? "" : " " + clock.cells().get(0);
    Instant time = parse(first);
    return "Time: "
        + names
        + how
        + (time == null ? "." : "; " + Words.quote(first) + " is " + time + ".");
  }
}
