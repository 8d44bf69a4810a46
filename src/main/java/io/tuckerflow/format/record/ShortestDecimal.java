package io.tuckerflow.format.record;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.charset.StandardCharsets;
import java.util.stream.LongStream;

/**
 * Writes a double as Jackson does, in the fewest digits that read back as it, but straight into
 * bytes.
 *
 * <p>A double is c · 2^q. Times the least 10ⁿ that makes its last place at least 1, it is c · 5ⁿ in
 * fixed point, which for everyday sizes is exact in two longs. All within half of that last place
 * reads back as the same double. That holds a whole number, and at most one multiple of ten
 * (Giulietti, "The Schubfach way to render doubles", 2020).
 */
final class ShortestDecimal {
  static final int MOST_BYTES = 28;

  /** Below this, 10ⁿ outgrows a long. From the other on, Jackson writes an exponent. */
  private static final double LEAST = 0x1p-7;

  private static final double LIMIT = 1e7;
  private static final long[] FIVES = LongStream.iterate(1, x -> 5 * x).limit(19).toArray();
  private static final long HIDDEN_BIT = 1L << 52;

  private ShortestDecimal() {}

  /** Writes a finite number, and returns the index after it. */
  static int write(double value, byte[] out, int from) {
    double size = Math.abs(value);
    if (size < LEAST || size >= LIMIT) {
      byte[] text = NumberOutput.toString(value, true).getBytes(StandardCharsets.US_ASCII);
      System.arraycopy(text, 0, out, from, text.length);
      return from + text.length;
    }
    int places = 52 - Math.getExponent(size);
    int decimals = (places * 1233 >> 12) + 1; // log₁₀ 2 is 1233 / 4096
    long one = FIVES[decimals] << decimals;
    long whole = (long) size;
    long fraction = digits(size, FIVES[decimals], places - decimals) - whole * one;

    out[from] = '-';
    int point = NumberOutput.outputInt((int) whole, out, value < 0 ? from + 1 : from);
    // A leading 1 keeps the zeros after the point, and then gives way to it.
    int end = NumberOutput.outputLong(one + fraction, out, point);
    out[point] = '.';
    while (out[end - 1] == '0' && end > point + 2) {
      end--;
    }
    return end;
  }

  /** The whole number that stands for c · lastPlace / 2^shift. */
  private static long digits(double size, long lastPlace, int shift) {
    long c = (Double.doubleToRawLongBits(size) & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
    long low = c * lastPlace;
    long below = (Math.multiplyHigh(c, lastPlace) << (Long.SIZE - shift)) | (low >>> shift);
    long rest = low & ((1L << shift) - 1);
    long tens = below / 10 * 10;
    long overTens = ((below - tens) << shift) + rest;
    if (2 * overTens < lastPlace) {
      return tens;
    }
    if (2 * ((10L << shift) - overTens) < lastPlace) {
      return tens + 10;
    }
    return below + ((rest + (1L << (shift - 1)) - 1 + (below & 1)) >>> shift); // a tie goes to even
  }
}
