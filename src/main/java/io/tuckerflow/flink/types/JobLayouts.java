package io.tuckerflow.flink.types;

import static io.tuckerflow.flink.types.FieldLayouts.BYTES;
import static io.tuckerflow.flink.types.FieldLayouts.TEXT;
import static io.tuckerflow.flink.types.FieldLayouts.TEXTS;

import io.tuckerflow.format.series.Readings;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Sample;
import java.io.IOException;
import java.util.List;

/** The layouts of the job's own records. */
final class JobLayouts {

  private JobLayouts() {}

  static Layout<StoredModel> storedModel() {
    return FieldLayouts.of(
        (stored, out) -> {
          out.writeLong(stored.lastSeen());
          out.writeBoolean(stored.finished());
          BYTES.write(stored.model(), out);
        },
        in -> new StoredModel(in.readLong(), in.readBoolean(), BYTES.read(in)));
  }

  static Layout<JournalEntry> journalEntry() {
    Layout<List<Sample>> samples = FieldLayouts.listOf(RecordLayouts.sample());
    return FieldLayouts.of(
        (entry, out) -> {
          out.writeLong(entry.lastSeen());
          samples.write(entry.samples(), out);
        },
        in -> new JournalEntry(in.readLong(), samples.read(in)));
  }

  static Layout<StoredSetup> storedSetup() {
    return FieldLayouts.of(
        (setup, out) -> {
          BYTES.write(setup.fingerprint(), out);
          out.writeLong(setup.runningTime());
          out.writeLong(setup.expireAfter());
          TEXTS.write(setup.forgotten(), out);
        },
        in -> new StoredSetup(BYTES.read(in), in.readLong(), in.readLong(), TEXTS.read(in)));
  }

  /** Used only where operator chaining is off. */
  static Layout<Window> window() {
    Layout<List<Sample>> samples = FieldLayouts.listOf(RecordLayouts.sample());
    return FieldLayouts.of(
        (window, out) -> {
          samples.write(window.samples(), out);
          for (int i = 0; i < window.samples().size(); i++) {
            out.writeLong(window.timestamps()[i]);
          }
        },
        in -> {
          List<Sample> read = samples.read(in);
          long[] timestamps = new long[read.size()];
          for (int i = 0; i < timestamps.length; i++) {
            timestamps[i] = in.readLong();
          }
          return new Window(read.get(0).key(), read, timestamps);
        });
  }

  /** Likewise. */
  static Layout<KafkaMessage> kafkaMessage() {
    return FieldLayouts.of(
        (message, out) -> {
          FieldLayouts.writeNullable(BYTES, message.key(), out);
          BYTES.write(message.json(), out);
        },
        in -> new KafkaMessage(FieldLayouts.readNullable(BYTES, in), BYTES.read(in)));
  }

  static Layout<Pulse> pulse() {
    return FieldLayouts.of(
        (pulse, out) -> {
          TEXT.write(pulse.key(), out);
          out.writeLong(pulse.firstSeq());
          out.writeInt(pulse.times().length);
          for (long time : pulse.times()) {
            out.writeLong(time);
          }
        },
        in -> {
          Pulse pulse = new Pulse(TEXT.read(in), in.readLong(), new long[in.readInt()]);
          for (int i = 0; i < pulse.times().length; i++) {
            pulse.times()[i] = in.readLong();
          }
          return pulse;
        });
  }

  static Layout<SourceItem> sourceItem() {
    Layout<Readings> readings = new ReadingsLayout();
    Layout<Sample> sample = RecordLayouts.sample();
    Layout<Reject> reject = RecordLayouts.reject();
    return FieldLayouts.of(
        (item, out) -> {
          if (item instanceof SourceItem.Decoded decoded) {
            out.writeByte('d');
            sample.write(decoded.sample(), out);
          } else if (item instanceof SourceItem.Measured measured) {
            out.writeByte('m');
            readings.write(measured.readings(), out);
          } else if (item instanceof SourceItem.Reached reached) {
            out.writeByte('w');
            out.writeLong(reached.time());
          } else if (item instanceof SourceItem.CaughtUp) {
            out.writeByte('c');
          } else if (item instanceof SourceItem.Note note) {
            out.writeByte('n');
            TEXT.write(note.sentence(), out);
          } else if (item instanceof SourceItem.Rejected rejected) {
            out.writeByte('r');
            reject.write(rejected.reject(), out);
          } else if (item instanceof SourceItem.Lost lost) {
            out.writeByte('l');
            out.writeLong(lost.messages());
            TEXT.write(lost.sentence(), out);
          } else if (item instanceof SourceItem.Progress progress) {
            out.writeByte('p');
            out.writeDouble(progress.share());
          } else if (item instanceof SourceItem.BrokenOff broken) {
            out.writeByte('b');
            TEXT.write(broken.message(), out);
          } else {
            out.writeByte('t');
          }
        },
        in ->
            switch (in.readByte()) {
              case 'd' -> new SourceItem.Decoded(sample.read(in));
              case 'm' -> new SourceItem.Measured(readings.read(in));
              case 'w' -> new SourceItem.Reached(in.readLong());
              case 'c' -> new SourceItem.CaughtUp();
              case 'n' -> new SourceItem.Note(TEXT.read(in));
              case 'r' -> new SourceItem.Rejected(reject.read(in));
              case 'l' -> new SourceItem.Lost(in.readLong(), TEXT.read(in));
              case 'p' -> new SourceItem.Progress(in.readDouble());
              case 'b' -> new SourceItem.BrokenOff(TEXT.read(in));
              case 't' -> new SourceItem.Tombstone();
              default -> throw new IOException("These bytes are no source item.");
            });
  }
}
