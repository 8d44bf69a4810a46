package io.tuckerflow.format;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks for a byte in eight at once, which spares a mispredicted branch for each cell. */
final class ByteSearch {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f * ONES;

  private ByteSearch() {}

  /** The eight bytes from this place on. */
  static long word(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  /** The high bit of each byte of the word that equals an ASCII symbol. */
  static long matches(long word, int symbol) {
    long difference = word ^ (symbol * ONES);
    return ~(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
  }

  /** The place within its word of the first of some {@link #matches}. */
  static int first(long matches) {
    return Long.numberOfTrailingZeros(matches) / Byte.SIZE;
  }
}
