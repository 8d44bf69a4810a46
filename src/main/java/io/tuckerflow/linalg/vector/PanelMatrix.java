package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.tuckerflow.linalg.FixedMatrix;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * A matrix cut into panels five registers wide, each in one run of memory. A sum waits for each of
 * its terms in turn, and five side by side keep the processor busy. A panel leaves out the zeros at
 * its top and bottom, so a wide triangular matrix takes half the time and half the cache.
 */
final class PanelMatrix implements FixedMatrix {
  private static final int REGISTERS = 5;
  private static final int WIDTH = REGISTERS * LANES;

  private final int length;
  private final Panel[] panels;

  /** Copies rows that are at least one register long. */
  PanelMatrix(double[][] rows, int rowCount, int length) {
    this.length = length;
    panels = new Panel[(length + WIDTH - 1) / WIDTH];
    // The narrow panel goes to the end where a triangle is thin.
    boolean thinLeft = isZero(rows[rowCount - 1], 0, LANES);
    int shift = thinLeft ? panels.length * WIDTH - length : 0;
    for (int i = 0; i < panels.length; i++) {
      int from = Math.max(0, Math.min(i * WIDTH - shift, length - LANES));
      int to = Math.max(LANES, Math.min((i + 1) * WIDTH - shift, length));
      panels[i] = cut(rows, rowCount, from, to);
    }
  }

  private static Panel cut(double[][] rows, int rowCount, int from, int to) {
    int first = 0;
    int end = rowCount;
    while (first < end && isZero(rows[first], from, to)) {
      first++;
    }
    while (first < end && isZero(rows[end - 1], from, to)) {
      end--;
    }
    Panel panel =
        new Panel(from, to - LANES, first, end - first, new double[(end - first) * WIDTH]);
    for (int k = first; k < end; k++) {
      for (int register = 0; register < REGISTERS; register++) {
        fromArray(SPECIES, rows[k], panel.at(register))
            .intoArray(panel.entries, (k - first) * WIDTH + register * LANES);
      }
    }
    return panel;
  }

  private static boolean isZero(double[] row, int from, int to) {
    for (int k = from; k < to; k++) {
      if (row[k] != 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void combine(double[] weights, double[] out) {
    for (Panel panel : panels) {
      panel.combine(weights, out);
    }
  }

  @Override
  public void combine(double[][] weights, int count, double[][] out) {
    for (Panel panel : panels) {
      for (int i = 1; i < count; i += 2) {
        panel.combine(weights[i - 1], weights[i], out[i - 1], out[i]);
      }
      if (count % 2 == 1) {
        panel.combine(weights[count - 1], out[count - 1]);
      }
    }
  }

  @Override
  public void row(int index, double[] out) {
    Arrays.fill(out, 0, length, 0);
    for (Panel panel : panels) {
      panel.row(index - panel.first, out);
    }
  }

  /**
   * So many rows from the first on, in registers that start at the columns {@code from} to {@code
   * last}. Those of a narrow panel overlap.
   */
  private record Panel(int from, int last, int first, int rows, double[] entries) {
    int at(int register) {
      return Math.min(from + register * LANES, last);
    }

    void row(int k, double[] out) {
      for (int register = 0; register < REGISTERS && k >= 0 && k < rows; register++) {
        fromArray(SPECIES, entries, k * WIDTH + register * LANES).intoArray(out, at(register));
      }
    }

    void combine(double[] weights, double[] out) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      DoubleVector s4 = s0;
      for (int k = 0; k < rows; k++) {
        DoubleVector weight = broadcast(SPECIES, weights[first + k]);
        s0 = weight.fma(fromArray(SPECIES, entries, k * WIDTH), s0);
        s1 = weight.fma(fromArray(SPECIES, entries, k * WIDTH + LANES), s1);
        s2 = weight.fma(fromArray(SPECIES, entries, k * WIDTH + 2 * LANES), s2);
        s3 = weight.fma(fromArray(SPECIES, entries, k * WIDTH + 3 * LANES), s3);
        s4 = weight.fma(fromArray(SPECIES, entries, k * WIDTH + 4 * LANES), s4);
      }
      s0.intoArray(out, at(0));
      s1.intoArray(out, at(1));
      s2.intoArray(out, at(2));
      s3.intoArray(out, at(3));
      s4.intoArray(out, at(4));
    }

    /** Two vectors of weights share each load. */
    void combine(double[] weights, double[] others, double[] out, double[] otherOut) {
      DoubleVector s0 = DoubleVector.zero(SPECIES);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      DoubleVector s4 = s0;
      DoubleVector t0 = s0;
      DoubleVector t1 = s0;
      DoubleVector t2 = s0;
      DoubleVector t3 = s0;
      DoubleVector t4 = s0;
      for (int k = 0; k < rows; k++) {
        DoubleVector weight = broadcast(SPECIES, weights[first + k]);
        DoubleVector other = broadcast(SPECIES, others[first + k]);
        DoubleVector x = fromArray(SPECIES, entries, k * WIDTH);
        s0 = weight.fma(x, s0);
        t0 = other.fma(x, t0);
        x = fromArray(SPECIES, entries, k * WIDTH + LANES);
        s1 = weight.fma(x, s1);
        t1 = other.fma(x, t1);
        x = fromArray(SPECIES, entries, k * WIDTH + 2 * LANES);
        s2 = weight.fma(x, s2);
        t2 = other.fma(x, t2);
        x = fromArray(SPECIES, entries, k * WIDTH + 3 * LANES);
        s3 = weight.fma(x, s3);
        t3 = other.fma(x, t3);
        x = fromArray(SPECIES, entries, k * WIDTH + 4 * LANES);
        s4 = weight.fma(x, s4);
        t4 = other.fma(x, t4);
      }
      s0.intoArray(out, at(0));
      s1.intoArray(out, at(1));
      s2.intoArray(out, at(2));
      s3.intoArray(out, at(3));
      s4.intoArray(out, at(4));
      t0.intoArray(otherOut, at(0));
      t1.intoArray(otherOut, at(1));
      t2.intoArray(otherOut, at(2));
      t3.intoArray(otherOut, at(3));
      t4.intoArray(otherOut, at(4));
    }
  }
}
