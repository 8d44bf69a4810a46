package io.tuckerflow;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** Finds the public data sets, which are not part of the project. */
public final class PublicData {
  private static final String FOLDER = System.getenv("TUCKERFLOW_DATA");
  private static final String ABSENT = "Skipped: TUCKERFLOW_DATA does not name the public data.";

  private PublicData() {}

  /** A file such as {@code monitoring/smd.csv.gz}. Without the data, skips the test. */
  public static Path file(String name) {
    assumeTrue(FOLDER != null, ABSENT);
    return Path.of(FOLDER, name);
  }

  /** For a benchmark: whether the data is there. Says so if it is not. */
  public static boolean isPresent() {
    if (FOLDER == null) {
      System.out.println(ABSENT);
    }
    return FOLDER != null;
  }
}
