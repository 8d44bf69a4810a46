package io.tuckerflow.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.format.ReadOptions.Separator;
import io.tuckerflow.records.Reject.Reason;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells, as RFC 4180 has it, without copying them.
 *
 * <p>A CSV library cannot go back to the line after a quote that never closes, so one bad row would
 * cost all that follow. {@code ReadBench} compares the speed.
 */
final class Rows implements Closeable {
  private enum Split {
    DONE,
    OPEN_QUOTE,
    STRAY_QUOTE,
    TOO_WIDE
  }

  private final Lines lines;
  private final byte separator;
  private final boolean spaced;
  private int[] starts = new int[64];
  private int[] ends = new int[64];
  private int width;
  private @Nullable BadRecord fault;

  Rows(Lines lines, Separator separator) {
    this.lines = lines;
    this.separator = separator.symbol;
    this.spaced = separator == Separator.SPACE;
  }

  /** Moves to the next row, which may be blank or have a {@link #fault}. */
  boolean next() throws IOException {
    if (!lines.next()) {
      return false;
    }
    fault = null;
    if (lines.isTooLong()) {
      width = 0;
      fault = new BadRecord(Reason.TOO_LARGE, Limits.RECORD_TOO_LONG);
      return true;
    }
    Split split = split();
    if (split == Split.OPEN_QUOTE && !joinUntilClosed()) {
      lines.part();
      split();
      fault = new BadRecord(Reason.MALFORMED, "a quote is never closed");
    } else if (split == Split.STRAY_QUOTE) {
      fault = new BadRecord(Reason.MALFORMED, "text follows a closing quote");
    } else if (split == Split.TOO_WIDE) {
      fault = new BadRecord(Reason.TOO_LARGE, Limits.TOO_MANY_COLUMNS);
    }
    return true;
  }

  private boolean joinUntilClosed() throws IOException {
    if (lines.bytes()[lines.start()] == '#') {
      return false;
    }
    int fewestSeparators = separatorsFrom(0);
    Split split = Split.OPEN_QUOTE;
    for (int span = 1; split == Split.OPEN_QUOTE && span < Limits.ROW_LINES; span++) {
      int joined = lines.end() - lines.start();
      if (!lines.join()) {
        return false;
      }
      fewestSeparators = Math.min(fewestSeparators, separatorsFrom(joined));
      split = split();
    }
    // Lines that are each as wide as their union are rows of their own between two stray quotes.
    return split == Split.DONE && fewestSeparators < width - 1;
  }

  private int separatorsFrom(int offset) {
    int count = 0;
    for (int i = lines.start() + offset; i < lines.end(); i++) {
      count += lines.bytes()[i] == separator ? 1 : 0;
    }
    return count;
  }

  private Split split() {
    byte[] bytes = lines.bytes();
    int end = lines.end();
    int at = lines.start();
    width = 0;
    while (width < Limits.COLUMNS) {
      at = skipPadding(bytes, at, end);
      if (spaced && at == end) {
        return Split.DONE;
      }
      int from = at;
      int to;
      if (at < end && bytes[at] == '"') {
        to = afterClosingQuote(bytes, at + 1, end);
        if (to < 0) {
          return Split.OPEN_QUOTE;
        }
        at = spaced ? to : skipPadding(bytes, to, end);
        if (at < end && !separates(bytes[at])) {
          return Split.STRAY_QUOTE;
        }
      } else {
        while (at < end && !separates(bytes[at])) {
          at++;
        }
        to = at;
        while (to > from && isSpace(bytes[to - 1])) {
          to--;
        }
      }
      add(from, to);
      if (at++ == end) {
        return Split.DONE;
      }
    }
    return Split.TOO_WIDE;
  }

  private boolean separates(byte b) {
    return b == separator || (spaced && b == '\t');
  }

  private static boolean isSpace(byte b) {
    return b == ' ' || b == '\t';
  }

  private int skipPadding(byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && isSpace(bytes[at]) && (spaced || bytes[at] != separator)) {
      at++;
    }
    return at;
  }

  private static int afterClosingQuote(byte[] bytes, int from, int end) {
    for (int at = from; at < end; at++) {
      if (bytes[at] == '"' && (++at == end || bytes[at] != '"')) {
        return at;
      }
    }
    return -1;
  }

  private void add(int from, int to) {
    if (width == starts.length) {
      starts = Arrays.copyOf(starts, 2 * width);
      ends = Arrays.copyOf(ends, 2 * width);
    }
    int quote = from < to && lines.bytes()[from] == '"' ? 1 : 0;
    starts[width] = from + quote;
    ends[width++] = to - quote;
  }

  /** The lines beneath, whose current text is this row. */
  Lines lines() {
    return lines;
  }

  /** Why the row could not be split to its end; the cells before that point are still there. */
  @Nullable BadRecord fault() {
    return fault;
  }

  int width() {
    return width;
  }

  /** Where a cell starts in the lines' bytes, within its quotes. */
  int start(int cell) {
    return starts[cell];
  }

  int end(int cell) {
    return ends[cell];
  }

  /** Whether the cells from this one on are all empty. */
  boolean isEmptyFrom(int first) {
    for (int cell = first; cell < width; cell++) {
      if (starts[cell] < ends[cell]) {
        return false;
      }
    }
    return true;
  }

  boolean isBlank() {
    return fault == null && (isEmptyFrom(0) || lines.isBlank());
  }

  /** A cell without its quotes and outer spaces. */
  String text(int cell) {
    int from = starts[cell];
    String text = new String(lines.bytes(), from, ends[cell] - from, UTF_8);
    boolean quoted = from > lines.start() && lines.bytes()[from - 1] == '"';
    return trim(quoted ? text.replace("\"\"", "\"").replace("\r\n", "\n") : text);
  }

  List<String> texts() {
    List<String> texts = new ArrayList<>(width);
    for (int cell = 0; cell < width; cell++) {
      texts.add(text(cell));
    }
    return texts;
  }

  /** Unlike {@link String#strip}, also drops no-break and zero-width spaces. */
  private static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isInvisible(text.charAt(from))) {
      from++;
    }
    while (to > from && isInvisible(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isInvisible(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
