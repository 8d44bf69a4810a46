package io.tuckerflow.format.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Finds a text's encoding and turns it into UTF-8, the only one that the parsers know. */
public final class Encodings {
  /** The guess for text that is not Unicode. */
  public static final Charset WESTERN = Charset.forName("windows-1252");

  private static final char REPLACEMENT = 0xfffd;

  private Encodings() {}

  /** The encoding that a byte-order mark states, else the given one, else the likeliest. */
  public static Charset detect(byte[] head, @Nullable String given) {
    String start = new String(head, 0, Math.min(head.length, 4), ISO_8859_1);
    if (start.startsWith("\377\376\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    } else if (start.startsWith("\377\376")) {
      return UTF_16LE;
    } else if (start.startsWith("\376\377")) {
      return UTF_16BE;
    } else if (start.startsWith("\357\273\277")) {
      return UTF_8;
    }
    return given == null ? guess(head) : Charset.forName(given);
  }

  private static Charset guess(byte[] head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length / 4) {
      return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }
    // The last character may be cut by the end of the head, so it is no evidence.
    String text = new String(head, UTF_8);
    int balance = 0;
    for (int i = 0; i < text.length() - 1; i++) {
      char c = text.charAt(i);
      balance += c == REPLACEMENT ? -1 : c > 0x7f ? 1 : 0;
    }
    return balance < 0 ? WESTERN : UTF_8;
  }

  public static boolean isUtf8(byte[] bytes, int from, int to) {
    if (ByteSearch.isAscii(bytes, from, to)) {
      return true;
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** Whether a range of UTF-8 starts with a byte-order mark, which takes three bytes. */
  public static boolean startsWithMark(byte[] bytes, int from, int to) {
    return to - from >= 3
        && bytes[from] == (byte) 0xef
        && bytes[from + 1] == (byte) 0xbb
        && bytes[from + 2] == (byte) 0xbf;
  }

  /** The text without its byte-order mark. */
  public static Reader reader(InputStream source, Charset charset) throws IOException {
    Reader text = new BufferedReader(new InputStreamReader(source, charset));
    text.mark(1);
    if (text.read() != 0xfeff) {
      text.reset();
    }
    return text;
  }

  /** The text as UTF-8. What is invalid in the source stays invalid, so its record is rejected. */
  public static InputStream toUtf8(InputStream source, Charset charset) {
    return charset.equals(UTF_8) ? source : new Recoded(new InputStreamReader(source, charset));
  }

  private static final class Recoded extends BulkInputStream {
    private final Reader source;
    private final char[] chars = new char[8192];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Recoded(Reader source) {
      this.source = source;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (!pending.hasRemaining() && !refill()) {
        return -1;
      }
      int count = Math.min(length, pending.remaining());
      pending.get(into, offset, count);
      return count;
    }

    private boolean refill() throws IOException {
      int count = source.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(0, source.read(chars, count, 1));
      }
      byte[] bytes = new String(chars, 0, count).getBytes(UTF_8);
      for (int i = 2; i < bytes.length; i++) {
        if (bytes[i] == (byte) 0xbd && bytes[i - 1] == (byte) 0xbf && bytes[i - 2] == (byte) 0xef) {
          bytes[i] = (byte) 0xff;
        }
      }
      pending = ByteBuffer.wrap(bytes);
      return true;
    }
  }
}
