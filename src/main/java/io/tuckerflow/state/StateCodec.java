package io.tuckerflow.state;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Carries state to or from little-endian bytes. Internal.
 *
 * <p>A class lists its state once, in a method such as {@code steps = codec.pass(steps)}, which
 * serves for measuring, writing and reading, so the three cannot drift apart.
 */
public final class StateCodec {
  private enum Mode {
    MEASURE,
    WRITE,
    READ
  }

  private final Mode mode;
  private ByteBuffer bytes;
  private final ColumnCodec columns;
  private long size;

  private StateCodec(Mode mode, byte[] bytes, int @Nullable [] places) {
    this.mode = mode;
    columns = new ColumnCodec(this, places);
    this.bytes = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The number of bytes that {@link #write} would give. */
  public static long measure(Consumer<StateCodec> state) {
    StateCodec codec = new StateCodec(Mode.MEASURE, new byte[0], null);
    state.accept(codec);
    return codec.size;
  }

  /** The bytes of some state. */
  public static byte[] write(Consumer<StateCodec> state) {
    return write(state, measure(state));
  }

  /** The same from a guess at their number, for state that costs as much to measure as to write. */
  public static byte[] write(Consumer<StateCodec> state, long guess) {
    StateCodec codec = new StateCodec(Mode.WRITE, new byte[Math.toIntExact(guess)], null);
    state.accept(codec);
    byte[] written = codec.bytes.array();
    return codec.size == written.length ? written : Arrays.copyOf(written, (int) codec.size);
  }

  /** The buffer, large enough for all that has been counted. */
  private ByteBuffer room() {
    if (size > bytes.capacity()) {
      byte[] larger = Arrays.copyOf(bytes.array(), Math.toIntExact(size + size / 2));
      bytes = ByteBuffer.wrap(larger).order(bytes.order()).position(bytes.position());
    }
    return bytes;
  }

  /** Sets some state from all of these bytes. */
  public static void read(byte[] bytes, Consumer<StateCodec> state) {
    new StateCodec(Mode.READ, bytes, null).readAll(state);
  }

  /**
   * Carries state into a fresh object of the same kind that has other columns.
   *
   * @param places where each old column goes, or -1. They keep their order, and new ones go last.
   */
  public static void carry(Consumer<StateCodec> from, int[] places, Consumer<StateCodec> to) {
    new StateCodec(Mode.READ, write(from), places).readAll(to);
  }

  private void readAll(Consumer<StateCodec> state) {
    state.accept(this);
    if (bytes.hasRemaining()) {
      throw new IllegalStateException(bytes.remaining() + " bytes of state were not read.");
    }
  }

  /** For all that is kept for each column. */
  public ColumnCodec columns() {
    return columns;
  }

  /** Whether state is being set, so that what is derived from it must follow. */
  public boolean isReading() {
    return mode == Mode.READ;
  }

  /** Whether the values that are passed matter, and not only their size. */
  public boolean isWriting() {
    return mode == Mode.WRITE;
  }

  /** Eight bytes. */
  public long pass(long value) {
    size += Long.BYTES;
    if (mode == Mode.WRITE) {
      room().putLong(value);
    }
    return isReading() ? bytes.getLong() : value;
  }

  /** Eight bytes, as a long. */
  public int pass(int value) {
    return Math.toIntExact(pass((long) value));
  }

  /** Eight bytes, as 0 or 1. */
  public boolean pass(boolean value) {
    return pass(value ? 1 : 0) == 1;
  }

  /** Eight bytes. */
  public double pass(double value) {
    return Double.longBitsToDouble(pass(Double.doubleToRawLongBits(value)));
  }

  /** The length, then UTF-8. */
  public String pass(String value) {
    byte[] text = value.getBytes(StandardCharsets.UTF_8);
    int length = pass(text.length);
    size += length;
    if (isReading()) {
      text = new byte[length];
      bytes.get(text);
      return new String(text, StandardCharsets.UTF_8);
    }
    if (mode == Mode.WRITE) {
      room().put(text);
    }
    return value;
  }

  /** The entries in place, without their count. */
  public void pass(double[] values) {
    pass(values, values.length);
  }

  /** The first so many entries in place, without their count. */
  public void pass(double[] values, int count) {
    pass(values, 0, count);
  }

  /** So many entries from an index on, in place, without their count. */
  public void pass(double[] values, int from, int count) {
    size += (long) Double.BYTES * count;
    if (mode == Mode.MEASURE) {
      return;
    }
    if (isReading()) {
      bytes.asDoubleBuffer().get(values, from, count);
    } else {
      room().asDoubleBuffer().put(values, from, count);
    }
    bytes.position(bytes.position() + Double.BYTES * count);
  }

  /** The count, then the entries; when reading, in a new array. */
  public double[] passSized(double[] values) {
    int count = pass(values.length);
    double[] passed = isReading() ? new double[count] : values;
    pass(passed);
    return passed;
  }

  /** The entries in place, four bytes each, without their count. */
  public void pass(float[] values) {
    pass(values, 0, values.length);
  }

  /** The same for so many entries from an index on. */
  public void pass(float[] values, int from, int count) {
    size += (long) Float.BYTES * count;
    if (mode == Mode.MEASURE) {
      return;
    }
    if (isReading()) {
      bytes.asFloatBuffer().get(values, from, count);
    } else {
      room().asFloatBuffer().put(values, from, count);
    }
    bytes.position(bytes.position() + Float.BYTES * count);
  }

  /** The first so many entries in place, in two bytes each: whole multiples of a unit. */
  public void passAsShorts(double[] values, int count, double unit) {
    size += (long) Short.BYTES * count;
    for (int i = 0; i < count && mode != Mode.MEASURE; i++) {
      if (isReading()) {
        values[i] = bytes.getShort() * unit;
      } else {
        room().putShort((short) (values[i] / unit));
      }
    }
  }

  /** Four bytes. */
  public float pass(float value) {
    return Float.intBitsToFloat(passInt(Float.floatToRawIntBits(value)));
  }

  /** Four bytes. */
  public int passInt(int value) {
    size += Integer.BYTES;
    if (mode == Mode.WRITE) {
      room().putInt(value);
    }
    return isReading() ? bytes.getInt() : value;
  }

  /**
   * The count, then each item; when reading, in a new list.
   *
   * @param blank makes an item to read into
   * @param item lists an item's state, and gives it or what was read
   */
  public <T> List<T> passList(List<T> items, Supplier<T> blank, UnaryOperator<T> item) {
    int count = pass(items.size());
    if (count == 0 && items.isEmpty()) {
      return items;
    }
    List<T> passed = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      passed.add(item.apply(isReading() ? blank.get() : items.get(i)));
    }
    return isReading() ? passed : items;
  }

  /** The rows in place, without their count. */
  public void pass(double[][] rows) {
    for (double[] row : rows) {
      pass(row);
    }
  }
}
