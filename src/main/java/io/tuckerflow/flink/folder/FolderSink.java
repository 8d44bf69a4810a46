package io.tuckerflow.flink.folder;

import io.tuckerflow.format.record.RecordJson;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.common.serialization.SimpleStringEncoder;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.file.sink.FileSinkCommittable;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Writes JSON Lines to a folder, and commits them with the committer of Flink's file sink.
 *
 * <p>That sink's writer does not do for files that outlast a checkpoint. It cannot restore a
 * savepoint once its files are committed, and writes on into them after a rescaling, which puts a
 * key's records out of order.
 */
public final class FolderSink<T>
    implements Sink<T>, SupportsWriterState<T, OpenFile>, SupportsCommitter<FileSinkCommittable> {
  private static final long serialVersionUID = 1L;

  /** Writes a record as a line. */
  public interface LineFormat<T> extends Serializable {
    void write(RecordJson json, T record, OutputStream out) throws IOException;
  }

  private final Path folder;
  private final LineFormat<T> format;
  private final Rolling rolling;

  public FolderSink(Path folder, LineFormat<T> format, Rolling rolling) {
    this.folder = folder;
    this.format = format;
    this.rolling = rolling;
  }

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<T, OpenFile> restoreWriter(
      WriterInitContext context, Collection<OpenFile> files) throws IOException {
    FolderWriter<T> writer = new FolderWriter<>(folder, format, rolling, context);
    for (OpenFile file : files) {
      if (!file.path().isEmpty()) {
        writer.endAtCheckpoint(file);
      }
    }
    return writer;
  }

  @Override
  public SimpleVersionedSerializer<OpenFile> getWriterStateSerializer() {
    return new OpenFile.Serializer();
  }

  @Override
  public Committer<FileSinkCommittable> createCommitter(CommitterInitContext context)
      throws IOException {
    return flinksOwn().createCommitter(context);
  }

  @Override
  public SimpleVersionedSerializer<FileSinkCommittable> getCommittableSerializer() {
    return flinksOwn().getCommittableSerializer();
  }

  private FileSink<T> flinksOwn() {
    return FileSink.forRowFormat(folder, new SimpleStringEncoder<T>()).build();
  }
}
