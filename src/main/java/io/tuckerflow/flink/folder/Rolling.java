package io.tuckerflow.flink.folder;

import java.io.Serializable;
import java.time.Duration;

/** A file ends at the first checkpoint at which it has this age or this size. */
public record Rolling(Duration age, long bytes) implements Serializable {

  /** Records are seen soonest, in the most files. */
  public static final Rolling AT_EACH_CHECKPOINT = new Rolling(Duration.ZERO, 0);

  /** Whether a hidden file may hold records that a checkpoint covers. */
  public boolean outlastsCheckpoints() {
    return !age.isZero() && bytes > 0;
  }

  boolean isDue(Duration fileAge, long fileBytes) {
    return fileAge.compareTo(age) >= 0 || fileBytes >= bytes;
  }
}
