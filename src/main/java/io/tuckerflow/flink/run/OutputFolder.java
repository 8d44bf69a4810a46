package io.tuckerflow.flink.run;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tuckerflow.format.record.RunFolder;
import io.tuckerflow.records.UnusableInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.UnsupportedFileSystemSchemeException;
import org.jspecify.annotations.Nullable;

/** An output folder, which holds one run: its records, and {@link RunJson} about them. */
final class OutputFolder implements RunLog {

  private static final ObjectMapper JSON = new ObjectMapper();

  private final FolderRun run;
  private final Path folder;
  private final Path runJson;
  private final FileSystem files;
  private @Nullable FolderLock lock;
  private @Nullable JsonNode earlier;

  OutputFolder(FolderRun run) throws IOException {
    this.run = run;
    this.folder = run.path();
    this.runJson = new Path(folder, RunFolder.RUN_FILE);
    try {
      this.files = folder.getFileSystem();
    } catch (UnsupportedFileSystemSchemeException e) {
      throw new UnusableInputException(
          "Flink has no plugin here for the file system "
              + folder.toUri().getScheme()
              + "://. Give --output a folder, or kafka://HOSTS/PREFIX.",
          e);
    }
  }

  @Override
  public void lock() throws IOException {
    if (!files.isDistributedFS()) {
      lock = new FolderLock("--output", java.nio.file.Path.of(folder.getPath()));
    }
  }

  @Override
  public String check(String runId, Start start) throws IOException {
    earlier = read();
    String earlierId = earlier == null ? "" : RunJson.idOf(earlier);
    if (start == Start.AFRESH && isTaken(runId)) {
      requireReplaceable();
    } else if (start == Start.SAME_RUN && !earlierId.equals(runId)) {
      throw new UnusableInputException(
          "--checkpoint-dir holds a run whose output is not in "
              + run.name()
              + ". To resume it, give its --output; to start afresh, give a new --checkpoint-dir.");
    }
    return start == Start.CHOSEN_STATE && !earlierId.isEmpty() ? earlierId : runId;
  }

  @Override
  public void begin(String runId, Start start) throws IOException {
    String id = check(runId, start);
    if (start == Start.AFRESH) {
      clear(runId);
    }
    write(RunJson.begin(id, run.description()));
  }

  /** Takes back {@link #begin} for a run that has left neither records nor a checkpoint. */
  void withdraw() throws IOException {
    if (earlier == null) {
      files.delete(runJson, false);
    }
    retract();
  }

  @Override
  public void retract() throws IOException {
    if (earlier != null) {
      write(earlier);
    }
  }

  @Override
  public void end(RunResult outcome) throws IOException {
    if (read() instanceof ObjectNode current) {
      write(current.set("summary", RunJson.summarise(outcome)));
    }
    if (outcome.stopped() && RunJson.keepsFilesOpen(run.description())) {
      return; // the savepoint covers hidden files
    }
    for (Path file : recordFiles()) {
      if (isUncommitted(file)) {
        files.delete(file, false); // left by a crash
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }

  private boolean isTaken(String runId) throws IOException {
    if (!recordFiles().stream().allMatch(OutputFolder::isUncommitted)) {
      return true;
    }
    if (earlier == null || RunJson.idOf(earlier).equals(runId)) {
      return false;
    }
    // Only the lock tells a run that wrote nothing from one that has written nothing yet.
    return lock == null || (RunJson.keepsFilesOpen(earlier) && !recordFiles().isEmpty());
  }

  private void requireReplaceable() {
    String name = run.name();
    if (earlier == null) {
      throw new UnusableInputException(
          name + " has files where a run's records go. Give another --output, or move them.");
    }
    if (!run.overwrite()) {
      throw new UnusableInputException(
          name + " holds another run. Give another --output, or --overwrite to replace that run.");
    }
    if (run.readsOutput()) {
      throw new UnusableInputException("--overwrite would delete --input. Give another --output.");
    }
  }

  private void clear(String runId) throws IOException {
    if (isTaken(runId)) {
      // It would show the replaced run.
      files.delete(new Path(folder, RunFolder.REPORT_FILE), false);
    }
    for (Path file : recordFiles()) {
      // On a cluster, this job's other tasks may be writing already.
      if (lock != null || !isUncommitted(file)) {
        files.delete(file, true);
      }
    }
    earlier = null;
    for (String stream : run.streams()) {
      files.mkdirs(new Path(folder, stream));
    }
  }

  private List<Path> recordFiles() throws IOException {
    List<Path> found = new ArrayList<>();
    for (String stream : RunFolder.STREAMS) {
      Path subfolder = new Path(folder, stream);
      if (files.exists(subfolder)) {
        Arrays.stream(files.listStatus(subfolder)).map(FileStatus::getPath).forEach(found::add);
      }
    }
    return found;
  }

  private static boolean isUncommitted(Path file) {
    return file.getName().startsWith(".") && file.getName().contains(".inprogress.");
  }

  private @Nullable JsonNode read() throws IOException {
    if (!files.exists(runJson)) {
      return null;
    }
    try (InputStream in = files.open(runJson)) {
      JsonNode found = JSON.readTree(in);
      if (!RunJson.idOf(found).isEmpty()) {
        return found;
      }
    } catch (JsonProcessingException e) {
      throw notOurs(e);
    }
    throw notOurs(new IOException("no run id"));
  }

  private UnusableInputException notOurs(IOException cause) {
    return new UnusableInputException(
        run.name() + " has a run.json that no run wrote. Give another --output.", cause);
  }

  /** Through a draft, so that a crash leaves the old file or the new one. */
  private void write(JsonNode content) throws IOException {
    Path draft = new Path(folder, ".run.json");
    try (OutputStream out = files.create(draft, FileSystem.WriteMode.OVERWRITE)) {
      out.write(JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(content));
      out.write('\n');
    }
    // Only some file systems rename onto a file.
    if (!files.rename(draft, runJson)
        && !(files.delete(runJson, false) && files.rename(draft, runJson))) {
      throw new IOException("Cannot write " + runJson + ".");
    }
  }
}
