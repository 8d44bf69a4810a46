package io.tuckerflow.records;

import java.util.List;
import java.util.stream.IntStream;

/** What keys and columns are called where the input does not name them. Internal. */
public final class Unnamed {

  /** The key of samples that have none. */
  public static final String KEY = "default";

  private Unnamed() {}

  /** The name of the column at a position from 0. */
  public static String column(int position) {
    return "x" + position;
  }

  /** The names of so many columns. */
  public static List<String> columns(int width) {
    return List.copyOf(IntStream.range(0, width).mapToObj(Unnamed::column).toList());
  }
}
