package io.tuckerflow.format;

import io.tuckerflow.records.UnusableInputException;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * InfluxDB's CSV, which starts a new table under a new header wherever the tags change. They are
 * read as one table with the columns of all.
 */
final class InfluxTables {
  /** The cell that is empty in every row, and so can stand in for a column that a table lacks. */
  static final int EMPTY_CELL = 0;

  private static final List<String> OPENING = List.of("", "result", "table");

  private InfluxTables() {}

  static boolean isHeader(List<String> cells) {
    return cells.size() > OPENING.size() && cells.subList(0, OPENING.size()).equals(OPENING);
  }

  /** The first table's heading, with the columns that only later tables have. */
  static Heading joined(TableSource source, Heading first) throws IOException {
    Set<String> names = new LinkedHashSet<>(first.header());
    try (Rows rows = source.openAt(first.dataLine())) {
      while (names.size() < Limits.COLUMNS && rows.next()) {
        if (rows.fault() == null
            && !rows.isBlank()
            && rows.width() > OPENING.size()
            && rows.text(2).equals(OPENING.get(2))
            && isHeader(rows.texts())) {
          names.addAll(rows.texts());
        }
      }
    } catch (UnusableInputException truncated) {
      // The run delivers what there is, and then meets the same error.
    }
    return first.withNames(List.copyOf(names));
  }
}
