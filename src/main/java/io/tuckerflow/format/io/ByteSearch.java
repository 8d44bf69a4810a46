package io.tuckerflow.format.io;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks through bytes eight at a time. */
public final class ByteSearch {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = LOW_BITS << 7;

  private ByteSearch() {}

  /** The index of the first byte in a range that is one of two in ASCII; else the range's end. */
  public static int either(byte[] bytes, int from, int to, byte one, byte other) {
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      long word = (long) WORDS.get(bytes, i);
      long found = zeros(word ^ (one * LOW_BITS)) | zeros(word ^ (other * LOW_BITS));
      if (found != 0) {
        return i + (Long.numberOfTrailingZeros(found) >> 3);
      }
    }
    while (i < to && bytes[i] != one && bytes[i] != other) {
      i++;
    }
    return i;
  }

  /** Its lowest bit marks the first byte that is zero. */
  private static long zeros(long word) {
    return (word - LOW_BITS) & ~word & HIGH_BITS;
  }

  static boolean isAscii(byte[] bytes, int from, int to) {
    long bits = 0;
    int i = from;
    for (; i + Long.BYTES <= to; i += Long.BYTES) {
      bits |= (long) WORDS.get(bytes, i);
    }
    for (; i < to; i++) {
      bits |= bytes[i];
    }
    return (bits & HIGH_BITS) == 0;
  }
}
