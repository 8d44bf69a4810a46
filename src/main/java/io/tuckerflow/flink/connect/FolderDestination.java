package io.tuckerflow.flink.connect;

import io.tuckerflow.flink.folder.FolderSink;
import io.tuckerflow.flink.folder.Rolling;
import io.tuckerflow.format.record.RunFolder;
import java.util.List;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * A folder with a subfolder of JSON Lines for each stream. A file is hidden until it is whole and a
 * checkpoint covers it, and never changes after that.
 *
 * @param name a local path, or the URI of a file system that Flink knows
 * @param rolling for all streams but incidents, which are few and cannot wait
 */
public record FolderDestination(String name, List<String> streams, Rolling rolling)
    implements Destination {

  /** A folder for all streams. */
  public FolderDestination(String name) {
    this(name, RunFolder.STREAMS, Rolling.AT_EACH_CHECKPOINT);
  }

  /** The folder, whatever the working directory of the task that writes to it. */
  public Path path() {
    return name.matches("[a-zA-Z][a-zA-Z0-9+.-]+:/.*")
        ? new Path(name)
        : new Path(java.nio.file.Path.of(name).toAbsolutePath().normalize().toUri());
  }

  @Override
  public <T> void write(DataStream<T> records, RecordStream<T> stream) {
    boolean urgent = stream.name().equals(RecordStream.INCIDENTS.name());
    FolderSink<T> sink =
        new FolderSink<>(
            new Path(path(), stream.name()),
            stream::writeLine,
            urgent ? Rolling.AT_EACH_CHECKPOINT : rolling);
    DataStream<T> written = streams.contains(stream.name()) ? records : stream.omit(records);
    written.sinkTo(sink).name(stream.name()).uid(stream.name() + "-to-folder");
  }
}
