package io.tuckerflow.linalg;

/** A matrix that is reused between calls, and grows to the largest shape asked of it. */
public final class Scratch {
  private static final int MOST_SPARE = 1 << 20;

  private double[][] rows = new double[0][];
  private int length;

  /** At least so many rows of at least that length, holding whatever was left in them. */
  public double[][] atLeast(int count, int length) {
    if (count > rows.length || length > this.length) {
      // Keys differ in shape. Covering both shapes stops them evicting each other, unless one is
      // tall and the other wide, and the cover would dwarf them.
      int coverCount = Math.max(count, rows.length);
      int coverLength = Math.max(length, this.length);
      boolean cover = (long) coverCount * coverLength <= MOST_SPARE + (long) count * length;
      this.length = cover ? coverLength : length;
      rows = new double[cover ? coverCount : count][this.length];
    }
    return rows;
  }

  /** As {@link #atLeast}, with that much of it set to zero. */
  public double[][] zeros(int count, int length) {
    double[][] matrix = atLeast(count, length);
    Vectors.clear(matrix, count, length);
    return matrix;
  }
}
