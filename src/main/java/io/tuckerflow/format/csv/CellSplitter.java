package io.tuckerflow.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.format.decode.BadRecord;
import io.tuckerflow.format.decode.ReadOptions.Separator;
import io.tuckerflow.format.io.ByteSearch;
import io.tuckerflow.format.io.LineReader;
import io.tuckerflow.format.io.RecordLimits;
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
public final class CellSplitter implements Closeable {
  private enum SplitResult {
    DONE,
    OPEN_QUOTE,
    STRAY_QUOTE,
    TOO_WIDE
  }

  private final LineReader lines;
  private final byte separator;
  private final byte otherSeparator;
  private final boolean spaced;
  private int[] starts = new int[64];
  private int[] ends = new int[64];
  private int width;
  private @Nullable BadRecord fault;

  CellSplitter(LineReader lines, Separator separator) {
    this.lines = lines;
    this.separator = separator.symbol;
    this.spaced = separator == Separator.SPACE;
    this.otherSeparator = spaced ? (byte) '\t' : separator.symbol;
  }

  /** Moves to the next row, which may be blank or have a {@link #fault}. */
  boolean next() throws IOException {
    if (!lines.next()) {
      return false;
    }
    fault = null;
    if (lines.isTooLong()) {
      width = 0;
      fault = new BadRecord(Reason.TOO_LARGE, RecordLimits.RECORD_TOO_LONG);
      return true;
    }
    SplitResult split = split();
    if (split == SplitResult.OPEN_QUOTE && !joinUntilClosed()) {
      lines.part();
      split();
      fault = new BadRecord(Reason.MALFORMED, "a quote is never closed");
    } else if (split == SplitResult.STRAY_QUOTE) {
      fault = new BadRecord(Reason.MALFORMED, "text follows a closing quote");
    } else if (split == SplitResult.TOO_WIDE) {
      fault = new BadRecord(Reason.TOO_LARGE, RecordLimits.TOO_MANY_COLUMNS);
    }
    return true;
  }

  private boolean joinUntilClosed() throws IOException {
    if (lines.bytes()[lines.start()] == '#') {
      return false;
    }
    int fewestSeparators = separatorsFrom(0);
    SplitResult split = SplitResult.OPEN_QUOTE;
    for (int span = 1; split == SplitResult.OPEN_QUOTE && span < RecordLimits.ROW_LINES; span++) {
      int joined = lines.end() - lines.start();
      if (!lines.join()) {
        return false;
      }
      fewestSeparators = Math.min(fewestSeparators, separatorsFrom(joined));
      split = split();
    }
    // Lines that are each as wide as their union are rows of their own between two stray quotes.
    return split == SplitResult.DONE && fewestSeparators < width - 1;
  }

  private int separatorsFrom(int offset) {
    int count = 0;
    for (int i = lines.start() + offset; i < lines.end(); i++) {
      count += lines.bytes()[i] == separator ? 1 : 0;
    }
    return count;
  }

  private SplitResult split() {
    byte[] bytes = lines.bytes();
    int end = lines.end();
    int at = lines.start();
    width = 0;
    while (width < RecordLimits.COLUMNS) {
      at = skipPadding(bytes, at, end);
      if (spaced && at == end) {
        return SplitResult.DONE;
      }
      int from = at;
      int to;
      if (at < end && bytes[at] == '"') {
        to = afterClosingQuote(bytes, at + 1, end);
        if (to < 0) {
          return SplitResult.OPEN_QUOTE;
        }
        at = spaced ? to : skipPadding(bytes, to, end);
        if (at < end && !separates(bytes[at])) {
          return SplitResult.STRAY_QUOTE;
        }
      } else {
        at = ByteSearch.either(bytes, at, end, separator, otherSeparator);
        to = at;
        while (to > from && isSpace(bytes[to - 1])) {
          to--;
        }
      }
      add(from, to);
      if (at++ == end) {
        return SplitResult.DONE;
      }
    }
    return SplitResult.TOO_WIDE;
  }

  private boolean separates(byte b) {
    return b == separator || b == otherSeparator;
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
  public LineReader lines() {
    return lines;
  }

  /** Why the row could not be split to its end; the cells before that point are still there. */
  public @Nullable BadRecord fault() {
    return fault;
  }

  public int width() {
    return width;
  }

  /** Where a cell starts in the lines' bytes, within its quotes. */
  public int start(int cell) {
    return starts[cell];
  }

  public int end(int cell) {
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
    return fault == null && (isEmptyFrom(0) || lines.isBlank() || hasOnlySeparators());
  }

  /** A spreadsheet that took the file for one with another separator pads rows with its own. */
  private boolean hasOnlySeparators() {
    for (int i = lines.start(); i < lines.end(); i++) {
      byte b = lines.bytes()[i];
      if (b != ',' && b != ';' && b != separator && !isSpace(b)) {
        return false;
      }
    }
    return true;
  }

  /** A cell without its quotes and outer spaces. */
  public String text(int cell) {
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
