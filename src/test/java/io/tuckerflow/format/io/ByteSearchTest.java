package io.tuckerflow.format.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ByteSearchTest {
  /** With the neighbours of those that are sought, and the same with the high bit set. */
  private static final byte[] BYTES = {'a', '0', '+', '-', 0, 1, 11, ',', '\n', -84, -118, -1};

  @Test
  void findsWhatALookAtEachByteFinds() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bytes = new byte[random.nextInt(40)];
      int kinds = random.nextInt(1, BYTES.length + 1);
      IntStream.range(0, bytes.length).forEach(i -> bytes[i] = BYTES[random.nextInt(kinds)]);
      int from = random.nextInt(bytes.length + 1);
      int to = random.nextInt(from, bytes.length + 1);
      IntStream found = IntStream.range(from, to).filter(i -> bytes[i] == ',' || bytes[i] == '\n');

      assertThat(ByteSearch.either(bytes, from, to, (byte) ',', (byte) '\n'))
          .isEqualTo(found.findFirst().orElse(to));
      assertThat(ByteSearch.isAscii(bytes, from, to))
          .isEqualTo(IntStream.range(from, to).allMatch(i -> bytes[i] >= 0));
    }
  }
}
