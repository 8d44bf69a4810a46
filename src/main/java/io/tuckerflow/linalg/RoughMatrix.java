package io.tuckerflow.linalg;

import java.util.Arrays;

/**
 * A matrix in floats, which halves the time and the cache of its products. They are summed in
 * floats too, each column from its first row on, so every kernel gives the same bits.
 */
public final class RoughMatrix implements FixedMatrix {
  /** The most columns in a panel. */
  public static final int PANEL = 40;

  /** The largest weight whose products with ordinary entries stay within a float. */
  public static final double MOST_WEIGHT = 1e30;

  /** Does what {@link Panel#combine} does. */
  public interface Summer {
    void combine(Panel panel, double[] weights, double[] out);
  }

  /**
   * So many columns from one on, and so many of their rows from the first on. The others are zero.
   *
   * @param entries row after row, with room to read {@link #PANEL} of them from any row's start
   */
  @SuppressWarnings("ArrayRecordComponent") // laid out for the processor, and never compared
  public record Panel(int from, int columns, int first, int rows, float[] entries) {
    Panel(int from, int to, int first, int end) {
      this(from, to - from, first, end - first, new float[(end - first) * (to - from) + PANEL]);
    }

    /** Sets its own columns of out to Σₖ weights[k] · rows[k]. */
    void combine(double[] weights, double[] out) {
      float[] sums = new float[columns];
      for (int k = 0; k < rows; k++) {
        float weight = (float) weights[first + k];
        for (int j = 0; j < columns; j++) {
          sums[j] += weight * entries[k * columns + j];
        }
      }
      for (int j = 0; j < columns; j++) {
        out[from + j] = sums[j];
      }
    }
  }

  /** Which entries may be other than zero. A wide triangle takes half the time and the room. */
  public enum Shape {
    FULL,
    UPPER,
    LOWER
  }

  private final Summer summer;
  private final int length;
  private final Panel[] panels;

  /** A matrix of zeros. */
  public RoughMatrix(Kernel kernel, Shape shape, int rowCount, int length) {
    this.length = length;
    summer = kernel.roughSummer();
    panels = new Panel[(length + PANEL - 1) / PANEL];
    // The narrow panel goes to the end where a triangle is thin.
    int shift = shape == Shape.UPPER ? panels.length * PANEL - length : 0;
    for (int i = 0; i < panels.length; i++) {
      int from = Math.max(0, i * PANEL - shift);
      int to = Math.min((i + 1) * PANEL - shift, length);
      panels[i] =
          new Panel(
              from, to, shape == Shape.LOWER ? from : 0, shape == Shape.UPPER ? to : rowCount);
    }
  }

  /** Rounds these rows into it, and returns it. */
  public RoughMatrix setRows(double[][] rows) {
    for (Panel panel : panels) {
      for (int k = 0; k < panel.rows; k++) {
        double[] row = rows[panel.first + k];
        for (int j = 0; j < panel.columns; j++) {
          panel.entries[k * panel.columns + j] = (float) row[panel.from + j];
        }
      }
    }
    return this;
  }

  /** Rounds one column into it. */
  public void setColumn(int index, double[] column) {
    for (Panel panel : panels) {
      int j = index - panel.from;
      for (int k = 0; k < panel.rows && j >= 0 && j < panel.columns; k++) {
        panel.entries[k * panel.columns + j] = (float) column[panel.first + k];
      }
    }
  }

  @Override
  public void row(int index, double[] out) {
    Arrays.fill(out, 0, length, 0);
    for (Panel panel : panels) {
      int k = index - panel.first;
      for (int j = 0; j < panel.columns && k >= 0 && k < panel.rows; j++) {
        out[panel.from + j] = panel.entries[k * panel.columns + j];
      }
    }
  }

  @Override
  public void combine(double[] weights, double[] out) {
    for (Panel panel : panels) {
      summer.combine(panel, weights, out);
    }
  }
}
