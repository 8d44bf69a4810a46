package io.tuckerflow.flink.types;

import static io.tuckerflow.flink.types.Fields.BYTES;
import static io.tuckerflow.flink.types.Fields.TEXT;
import static io.tuckerflow.flink.types.Fields.TEXTS;

import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Sample;
import java.io.IOException;
import java.util.List;

/** The layouts of the job's own records. */
final class JobLayouts {

  private JobLayouts() {}

  static Layout<StoredModel> storedModel() {
    return Fields.of(
        (stored, out) -> {
          out.writeLong(stored.lastSeen());
          out.writeBoolean(stored.finished());
          BYTES.write(stored.model(), out);
        },
        in -> new StoredModel(in.readLong(), in.readBoolean(), BYTES.read(in)));
  }

  static Layout<StoredSetup> storedSetup() {
    return Fields.of(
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
    Layout<List<Sample>> samples = Fields.listOf(RecordLayouts.sample());
    return Fields.of(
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

  /** Used only where operator chaining is off. */
  static Layout<Reading> reading() {
    Layout<Sample> sample = RecordLayouts.sample();
    Layout<Reject> reject = RecordLayouts.reject();
    return Fields.of(
        (reading, out) -> {
          if (reading instanceof Reading.Decoded decoded) {
            out.writeByte('d');
            sample.write(decoded.sample(), out);
          } else if (reading instanceof Reading.Rejected rejected) {
            out.writeByte('r');
            reject.write(rejected.reject(), out);
          } else if (reading instanceof Reading.Progress progress) {
            out.writeByte('p');
            out.writeDouble(progress.share());
          } else if (reading instanceof Reading.BrokenOff broken) {
            out.writeByte('b');
            TEXT.write(broken.message(), out);
          } else {
            out.writeByte('t');
          }
        },
        in ->
            switch (in.readByte()) {
              case 'd' -> new Reading.Decoded(sample.read(in));
              case 'r' -> new Reading.Rejected(reject.read(in));
              case 'p' -> new Reading.Progress(in.readDouble());
              case 'b' -> new Reading.BrokenOff(TEXT.read(in));
              case 't' -> new Reading.Tombstone();
              default -> throw new IOException("These bytes are no reading.");
            });
  }
}
