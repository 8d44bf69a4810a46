package io.tuckerflow.flink.folder;

import io.tuckerflow.format.record.RecordJson;
import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.file.sink.FileSinkCommittable;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.RecoverableFsDataOutputStream;
import org.apache.flink.core.fs.RecoverableWriter;
import org.apache.flink.core.fs.RecoverableWriter.ResumeRecoverable;
import org.apache.flink.core.io.SimpleVersionedSerialization;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.sink.filesystem.OutputStreamBasedPartFileWriter.OutputStreamBasedInProgressFileRecoverable;
import org.apache.flink.streaming.api.functions.sink.filesystem.OutputStreamBasedPartFileWriter.OutputStreamBasedPendingFileRecoverable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One task's files. A name starts with the time of its opening, and no file is added to after a
 * restore, so in name order a key's records are in order.
 */
final class FolderWriter<T>
    implements StatefulSinkWriter<T, OpenFile>, CommittingSinkWriter<T, FileSinkCommittable> {

  private static final Logger LOG = LoggerFactory.getLogger(FolderWriter.class);
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private record Part(
      Path path, RecoverableFsDataOutputStream file, OutputStream buffer, long openedNanos) {}

  private final Path folder;
  private final FolderSink.LineFormat<T> format;
  private final Rolling rolling;
  private final RecoverableWriter files;
  private final Counter records;
  private final RecordJson json = new RecordJson();
  private final UUID id = UUID.randomUUID();
  private final List<FileSinkCommittable> toCommit = new ArrayList<>();

  private @Nullable Part part;
  private long parts;
  private long lastStamp;

  FolderWriter(
      Path folder, FolderSink.LineFormat<T> format, Rolling rolling, WriterInitContext context)
      throws IOException {
    this.folder = folder;
    this.format = format;
    this.rolling = rolling;
    files = folder.getFileSystem().createRecoverableWriter();
    records = context.metricGroup().getIOMetricGroup().getNumRecordsOutCounter();
  }

  /** Cuts a restored file back to what its checkpoint covers, to be committed at the next one. */
  void endAtCheckpoint(OpenFile restored) throws IOException {
    Path path = new Path(restored.path());
    if (!path.equals(new Path(folder, path.getName()))) {
      LOG.warn("{} stays hidden until a job goes on in that folder: one may be writing it.", path);
      return;
    }
    ResumeRecoverable progress =
        SimpleVersionedSerialization.readVersionAndDeSerialize(
            files.getResumeRecoverableSerializer(), restored.progress());
    if (!folder.getFileSystem().exists(path)) {
      try {
        end(files.recover(progress));
        releaseAfterNextCheckpoint(progress);
      } catch (FileNotFoundException e) {
        LOG.warn("{} is gone. Unless it was committed and then moved, its records are lost.", path);
      }
    }
  }

  @Override
  public void write(T record, Context context) throws IOException {
    if (part == null) {
      part = open();
    }
    format.write(json, record, part.buffer());
    records.inc();
  }

  @Override
  public void flush(boolean endOfInput) throws IOException {
    if (part == null) {
      return;
    }
    part.buffer().flush();
    Duration age = Duration.ofNanos(System.nanoTime() - part.openedNanos());
    if (endOfInput || rolling.isDue(age, part.file().getPos())) {
      end(part.file());
      part = null;
    }
  }

  @Override
  public List<FileSinkCommittable> prepareCommit() {
    List<FileSinkCommittable> prepared = List.copyOf(toCommit);
    toCommit.clear();
    return prepared;
  }

  @Override
  public List<OpenFile> snapshotState(long checkpointId) throws IOException {
    if (part == null) {
      return List.of();
    }
    part.buffer().flush();
    ResumeRecoverable progress = part.file().persist();
    releaseAfterNextCheckpoint(progress);
    byte[] bytes =
        SimpleVersionedSerialization.writeVersionAndSerialize(
            files.getResumeRecoverableSerializer(), progress);
    return List.of(new OpenFile(part.path().toString(), bytes));
  }

  @Override
  public void close() throws IOException {
    if (part != null) {
      part.file().close();
    }
  }

  private Part open() throws IOException {
    lastStamp = Math.max(lastStamp + 1, System.currentTimeMillis());
    String name = STAMP.format(Instant.ofEpochMilli(lastStamp)) + "-" + id + "-" + parts++;
    Path path = new Path(folder, name + ".jsonl");
    RecoverableFsDataOutputStream file = files.open(path);
    return new Part(path, file, new BufferedOutputStream(file, 1 << 16), System.nanoTime());
  }

  private void end(RecoverableFsDataOutputStream file) throws IOException {
    var whole = new OutputStreamBasedPendingFileRecoverable(file.closeForCommit().getRecoverable());
    toCommit.add(new FileSinkCommittable(folder.getName(), whole));
  }

  /** An object store keeps the tail of an open file in an object of its own. */
  private void releaseAfterNextCheckpoint(ResumeRecoverable progress) {
    if (files.requiresCleanupOfRecoverableState()) {
      var tail = new OutputStreamBasedInProgressFileRecoverable(progress);
      toCommit.add(new FileSinkCommittable(folder.getName(), tail));
    }
  }
}
