package io.tuckerflow.format.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.records.Origin;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.UnusableInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A file's lines as UTF-8 bytes, in place in one buffer. Any line end will do. The current line can
 * be joined with those after it and parted from them again, which is how a quoted line break is
 * told from a quote that never closes.
 */
public final class LineReader implements Closeable {
  private final InputFile file;
  private final InputFile.Content content;
  private final InputStream text;
  private @Nullable UnusableInputException damage;
  private byte[] buffer = new byte[1 << 16];
  private int filled;
  private boolean drained;
  private long discarded;

  // The current text starts at `start`; these lengths count from there, so they survive a refill.
  private int start;
  private int length;
  private int lengthWithEnd;
  private int firstLength;
  private int firstLengthWithEnd;

  private long number;
  private int span = 1;
  private boolean tooLong;

  public LineReader(InputFile file, Charset charset) throws IOException {
    this.file = file;
    this.content = file.open();
    this.text = Encodings.toUtf8(content, charset);
  }

  /** Moves to the next line. The line in which a gzip stream breaks off is an error, not a line. */
  public boolean next() throws IOException {
    if (tooLong) {
      skipRestOfLine();
    }
    start += lengthWithEnd;
    number += span;
    span = 1;
    length = 0;
    lengthWithEnd = 0;
    if (!scan(0)) {
      if (damage != null) {
        throw new UnusableInputException(
            damage.getMessage()
                + " "
                + MessageText.count(number - 1, "whole line")
                + " could be read.",
            damage);
      }
      return false;
    }
    dropByteOrderMark();
    firstLength = length;
    firstLengthWithEnd = lengthWithEnd;
    return true;
  }

  /** Adds the following line to the current text, if there is one and it fits. */
  public boolean join() throws IOException {
    if (tooLong || !scan(lengthWithEnd) || tooLong) {
      return false;
    }
    span++;
    return true;
  }

  /** Undoes every {@link #join} since {@link #next}. */
  public void part() {
    length = firstLength;
    lengthWithEnd = firstLengthWithEnd;
    span = 1;
    tooLong = false;
  }

  private boolean scan(int from) throws IOException {
    int end = findEnd(from);
    while (start + end == filled && end <= RecordLimits.RECORD_BYTES) {
      if (!fill()) {
        if (end == from || damage != null) {
          return false;
        }
        break;
      }
      end = findEnd(end);
    }
    tooLong = end > RecordLimits.RECORD_BYTES;
    length = end;
    lengthWithEnd = tooLong ? end : end + lineEndAt(end);
    return true;
  }

  private int findEnd(int from) {
    return ByteSearch.either(buffer, start + from, filled, (byte) '\n', (byte) '\r') - start;
  }

  /** The length of the line end. CR CR LF, from a CSV writer in Windows text mode, is one too. */
  private int lineEndAt(int offset) throws IOException {
    int first = peek(offset);
    if (first != '\r') {
      return first == '\n' ? 1 : 0;
    }
    int second = peek(offset + 1);
    return second == '\n' ? 2 : second == '\r' && peek(offset + 2) == '\n' ? 3 : 1;
  }

  private int peek(int offset) throws IOException {
    return start + offset < filled || fill() ? buffer[start + offset] : -1;
  }

  private void skipRestOfLine() throws IOException {
    start += length;
    int end = findEnd(0);
    while (start + end == filled) {
      start = filled;
      end = 0;
      if (!fill()) {
        break;
      }
      end = findEnd(0);
    }
    lengthWithEnd = end + lineEndAt(end);
    tooLong = false;
  }

  /** Files joined with {@code cat} have a mark at the start of each part. */
  private void dropByteOrderMark() {
    while (Encodings.startsWithMark(buffer, start, start + length)) {
      start += 3;
      length -= 3;
      lengthWithEnd -= 3;
    }
  }

  private boolean fill() throws IOException {
    if (drained) {
      return false;
    }
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, filled - start);
      filled -= start;
      discarded += start;
      start = 0;
    }
    if (filled == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.min(2 * filled, RecordLimits.RECORD_BYTES + 16));
    }
    int read = -1;
    try {
      read = text.read(buffer, filled, buffer.length - filled);
    } catch (UnusableInputException e) {
      damage = e;
    }
    drained = read < 0;
    filled += Math.max(read, 0);
    return !drained;
  }

  public byte[] bytes() {
    return buffer;
  }

  public int start() {
    return start;
  }

  public int end() {
    return start + length;
  }

  /** The number of the current text's first line, from 1. */
  public long number() {
    return number;
  }

  /** How many bytes of text lie before the current line. */
  public long offset() {
    return discarded + start;
  }

  /** Whether the line passes the limit, so that only its start is at hand. */
  public boolean isTooLong() {
    return tooLong;
  }

  /** Whether the line holds only spaces and control characters, such as DOS's end of file. */
  public boolean isBlank() {
    for (int i = start; i < start + length; i++) {
      if ((buffer[i] & 0xff) > ' ') {
        return false;
      }
    }
    return true;
  }

  public Origin origin() {
    return Origin.inFile(file.name(), number);
  }

  /** As much of the text as a reject keeps. */
  public String excerpt() {
    return excerpt(buffer, start, start + length);
  }

  public static String excerpt(byte[] utf8, int from, int to) {
    return new String(utf8, from, Math.min(to - from, 4 * Reject.TEXT_LIMIT), UTF_8);
  }

  public double progress() {
    return content.progress();
  }

  @Override
  public void close() throws IOException {
    content.close();
  }
}
