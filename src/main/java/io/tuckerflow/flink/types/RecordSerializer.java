package io.tuckerflow.flink.types;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Serializes a record by its {@link Layout}. Records never change, so none is ever copied. */
public final class RecordSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1L;

  /** The version of the layouts. */
  static final int VERSION = 1;

  private final RecordType<T> type;
  private final transient Layout<T> layout;

  RecordSerializer(RecordType<T> type) {
    this.type = type;
    this.layout = type.newLayout();
  }

  @Override
  public void serialize(T record, DataOutputView out) throws IOException {
    layout.write(record, out);
  }

  @Override
  public T deserialize(DataInputView in) throws IOException {
    return layout.read(in);
  }

  @Override
  public T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  public boolean isImmutableType() {
    return true;
  }

  @Override
  public T copy(T record) {
    return record;
  }

  @Override
  public T copy(T record, T reuse) {
    return record;
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public @Nullable T createInstance() {
    return null; // there is no blank record to fill in
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public TypeSerializer<T> duplicate() {
    return new RecordSerializer<>(type);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RecordSerializer<?> that && type.equals(that.type);
  }

  @Override
  public int hashCode() {
    return type.hashCode();
  }

  @Override
  public TypeSerializerSnapshot<T> snapshotConfiguration() {
    return new Snapshot<>(type);
  }

  private Object readResolve() {
    return duplicate();
  }

  /** The record's name and the layouts' version. Savepoints hold this class's name: keep it. */
  public static final class Snapshot<T> implements TypeSerializerSnapshot<T> {
    private RecordType<?> type;

    /** For Flink, which then calls {@link #readSnapshot}. */
    public Snapshot() {
      this(RecordType.SAMPLE);
    }

    private Snapshot(RecordType<?> type) {
      this.type = type;
    }

    @Override
    public int getCurrentVersion() {
      return VERSION;
    }

    @Override
    public void writeSnapshot(DataOutputView out) throws IOException {
      out.writeUTF(type.toString());
    }

    @Override
    public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
      if (version > VERSION) {
        throw new IOException(
            "A later release of Tuckerflow wrote this state. Restore it with that release.");
      }
      type = RecordType.named(in.readUTF());
    }

    @Override
    @SuppressWarnings("unchecked") // Flink pairs a snapshot with the state that it was taken of
    public TypeSerializer<T> restoreSerializer() {
      return (TypeSerializer<T>) type.serializer();
    }

    @Override
    public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
        TypeSerializerSnapshot<T> old) {
      return old instanceof Snapshot<T> that && type.equals(that.type)
          ? TypeSerializerSchemaCompatibility.compatibleAsIs()
          : TypeSerializerSchemaCompatibility.incompatible();
    }
  }
}
