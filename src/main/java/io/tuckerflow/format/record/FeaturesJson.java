package io.tuckerflow.format.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.tuckerflow.format.json.Json;
import io.tuckerflow.records.Features;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes features records. There is one for each sample, and a generator would take a fifth of the
 * learner's thread. So Jackson only quotes the key and the label, when they change.
 */
final class FeaturesJson {
  private static final int DAY_SECONDS = 86_400;

  /** More than the names, the time and the single numbers take. */
  private static final int FIXED_BYTES = 256;

  private static final byte[] SEQ = ascii(",\"seq\":");
  private static final byte[] TIME = ascii(",\"time\":");
  private static final byte[] PHASE = ascii(",\"phase\":");
  private static final byte[] FEATURES = ascii(",\"features\":");
  private static final byte[] SCORE = ascii(",\"score\":");
  private static final byte[] THRESHOLD = ascii(",\"threshold\":");
  private static final byte[] FLAGGED = ascii(",\"alert\":true}");
  private static final byte[] NOT_FLAGGED = ascii(",\"alert\":false}");
  private static final byte[] NULL = ascii("null");

  private final Json quoter = new Json();
  private final TextField key = new TextField('{', "key");
  private final TextField label = new TextField(',', "label");
  private long day = Long.MIN_VALUE;
  private byte[] date = {};
  private byte[] bytes = {};
  private int size;

  byte[] encode(Features record) {
    fill(record);
    return Arrays.copyOf(bytes, size);
  }

  void writeLine(Features record, OutputStream out) throws IOException {
    fill(record);
    put('\n');
    out.write(bytes, 0, size);
  }

  private void fill(Features record) {
    String given = record.label();
    byte[] keyField = key.of(record.key());
    byte[] labelField = given == null ? null : label.of(given.isEmpty() ? null : given);
    double[] features = record.features();
    int room = FIXED_BYTES + keyField.length + (labelField == null ? 0 : labelField.length);
    room += features == null ? 0 : features.length * ShortestDecimal.MOST_BYTES;
    bytes = bytes.length < room ? new byte[room] : bytes;
    size = 0;

    put(keyField);
    put(SEQ);
    size = NumberOutput.outputLong(record.seq(), bytes, size);
    put(TIME);
    putTime(record.time());
    if (labelField != null) {
      put(labelField);
    }
    put(PHASE);
    size = NumberOutput.outputInt(record.phase(), bytes, size);
    put(FEATURES);
    putNumbers(features);
    put(SCORE);
    putNumber(record.score() == null ? Double.NaN : record.score());
    put(THRESHOLD);
    putNumber(record.threshold() == null ? Double.NaN : record.threshold());
    put(record.alert() ? FLAGGED : NOT_FLAGGED);
  }

  /** As {@link Instant#toString}. */
  private void putTime(@Nullable Instant time) {
    if (time == null) {
      put(NULL);
      return;
    }
    if (Math.floorDiv(time.getEpochSecond(), DAY_SECONDS) != day) {
      day = Math.floorDiv(time.getEpochSecond(), DAY_SECONDS);
      String text = time.toString();
      date = ascii('"' + text.substring(0, text.indexOf('T')));
    }
    put(date);
    int second = Math.floorMod(time.getEpochSecond(), DAY_SECONDS);
    putPadded('T', second / 3600, 100);
    putPadded(':', second / 60 % 60, 100);
    putPadded(':', second % 60, 100);
    int fraction = time.getNano();
    if (fraction > 0) {
      int limit = 1_000_000_000;
      for (; fraction % 1000 == 0; limit /= 1000) {
        fraction /= 1000;
      }
      putPadded('.', fraction, limit);
    }
    put('Z');
    put('"');
  }

  /** A mark, and a number in as many digits as its limit has zeros. */
  private void putPadded(char mark, int number, int limit) {
    int start = size;
    size = NumberOutput.outputInt(limit + number, bytes, start);
    bytes[start] = (byte) mark;
  }

  private void putNumbers(double @Nullable [] numbers) {
    if (numbers == null) {
      put(NULL);
      return;
    }
    put('[');
    for (int i = 0; i < numbers.length; i++) {
      if (i > 0) {
        put(',');
      }
      putNumber(numbers[i]);
    }
    put(']');
  }

  private void putNumber(double number) {
    if (Double.isFinite(number)) {
      size = ShortestDecimal.write(number, bytes, size);
    } else {
      put(NULL);
    }
  }

  private void put(byte[] text) {
    System.arraycopy(text, 0, bytes, size, text.length);
    size += text.length;
  }

  private void put(char mark) {
    bytes[size++] = (byte) mark;
  }

  private static byte[] ascii(String text) {
    return text.getBytes(US_ASCII);
  }

  /** A field with the mark before it, kept for as long as its text stays the same. */
  private final class TextField {
    private final char mark;
    private final String name;
    private @Nullable String text;
    private byte[] field = {};

    TextField(char mark, String name) {
      this.mark = mark;
      this.name = name;
    }

    byte[] of(@Nullable String value) {
      if (field.length == 0 || !Objects.equals(value, text)) {
        byte[] object = quoter.encode(json -> json.writeStringField(name, value));
        field = Arrays.copyOf(object, object.length - 1);
        field[0] = (byte) mark;
        text = value;
      }
      return field;
    }
  }
}
