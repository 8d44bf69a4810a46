package io.tuckerflow.records;

/**
 * Where a record was read.
 *
 * @param source the file or the topic; empty if unknown
 * @param partition the topic's partition, or -1 for a file
 * @param position the offset in the partition, or the file's line (row, for an array) from 1
 */
public record Origin(String source, int partition, long position) {

  /** The origin of a sample that came from neither a file nor a topic. */
  public static final Origin UNKNOWN = new Origin("", -1, 0);

  /** A line of a file. */
  public static Origin inFile(String file, long line) {
    return new Origin(file, -1, line);
  }

  /** Whether {@link #source} is a topic. */
  public boolean isTopic() {
    return partition >= 0;
  }
}
