package io.tuckerflow.flink.run;

import io.tuckerflow.records.UnusableInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second run out of a folder. The operating system frees it when the process dies. */
final class FolderLock implements Closeable {

  private final FileChannel file;

  /**
   * Creates the folder if need be, and locks it.
   *
   * @param option the option that names the folder; one folder can serve two options
   */
  FolderLock(String option, Path folder) throws IOException {
    Files.createDirectories(folder);
    Path path = folder.resolve("." + option.substring("--".length()) + ".lock");
    file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      file.close();
      throw new UnusableInputException(
          "Another run is using " + option + " " + folder + ". Stop it, or give another folder.");
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
