package io.tuckerflow.flink.types;

import io.tuckerflow.records.Alert;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Sample;
import java.io.InvalidObjectException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;

/** The Flink type of each record. Savepoints hold the names given here. */
public final class RecordType<T> extends TypeInformation<T> {
  private static final long serialVersionUID = 1L;

  private static final Map<String, RecordType<?>> BY_NAME = new HashMap<>();

  public static final RecordType<Sample> SAMPLE =
      new RecordType<>("sample", Sample.class, RecordLayouts::sample);
  public static final RecordType<Features> FEATURES =
      new RecordType<>("features", Features.class, RecordLayouts::features);
  public static final RecordType<Core> CORE =
      new RecordType<>("core", Core.class, RecordLayouts::core);
  public static final RecordType<Alert> ALERT =
      new RecordType<>("alert", Alert.class, RecordLayouts::alert);
  public static final RecordType<Incident> INCIDENT =
      new RecordType<>("incident", Incident.class, RecordLayouts::incident);
  public static final RecordType<Reject> REJECT =
      new RecordType<>("reject", Reject.class, RecordLayouts::reject);
  public static final RecordType<SourceItem> SOURCE_ITEM =
      new RecordType<>("reading", SourceItem.class, JobLayouts::sourceItem);
  public static final RecordType<Window> WINDOW =
      new RecordType<>("window", Window.class, JobLayouts::window);
  public static final RecordType<Pulse> PULSE =
      new RecordType<>("pulse", Pulse.class, JobLayouts::pulse);
  public static final RecordType<KafkaMessage> KAFKA_MESSAGE =
      new RecordType<>("kafka-message", KafkaMessage.class, JobLayouts::kafkaMessage);
  public static final RecordType<StoredModel> STORED_MODEL =
      new RecordType<>("stored-model", StoredModel.class, JobLayouts::storedModel);
  public static final RecordType<JournalEntry> JOURNAL_ENTRY =
      new RecordType<>("journal-entry", JournalEntry.class, JobLayouts::journalEntry);
  public static final RecordType<StoredSetup> STORED_SETUP =
      new RecordType<>("stored-setup", StoredSetup.class, JobLayouts::storedSetup);

  private final String name;
  private final transient Class<T> type;
  private final transient Supplier<Layout<T>> layouts;

  private RecordType(String name, Class<T> type, Supplier<Layout<T>> layouts) {
    this.name = name;
    this.type = type;
    this.layouts = layouts;
    BY_NAME.put(name, this);
  }

  static RecordType<?> named(String name) throws InvalidObjectException {
    RecordType<?> type = BY_NAME.get(name);
    if (type == null) {
      throw new InvalidObjectException("This release of Tuckerflow has no record '" + name + "'.");
    }
    return type;
  }

  Layout<T> newLayout() {
    return layouts.get();
  }

  /** A serializer for one thread. */
  public TypeSerializer<T> serializer() {
    return new RecordSerializer<>(this);
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return serializer();
  }

  @Override
  public Class<T> getTypeClass() {
    return type;
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof RecordType;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RecordType<?> that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }

  private Object readResolve() throws InvalidObjectException {
    return named(name);
  }
}
