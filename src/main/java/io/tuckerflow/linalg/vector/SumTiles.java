package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.MANY;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * Register tiles of weighted sums of rows, over a strip of entries at least one register wide.
 *
 * <p>Where a strip is narrower than the tile, its registers overlap. All are loaded before any is
 * stored, so an entry that two of them hold gets the same value twice.
 */
final class SumTiles {

  /** The registers in a strip of {@link #oneRow}, and of {@link #fiveRows}. */
  static final int LONG_STRIP = 5;

  static final int SHORT_STRIP = MANY ? 3 : 2;

  private SumTiles() {}

  /** Adds the weighted rows first to end to out, over a strip. */
  static void oneRow(
      double[] weights, double[][] rows, int first, int end, int from, int to, double[] out) {
    int at4 = to - LANES;
    int at1 = Math.min(from + LANES, at4);
    int at2 = Math.min(at1 + LANES, at4);
    int at3 = Math.min(at2 + LANES, at4);
    DoubleVector s0 = fromArray(SPECIES, out, from);
    DoubleVector s1 = fromArray(SPECIES, out, at1);
    DoubleVector s2 = fromArray(SPECIES, out, at2);
    DoubleVector s3 = fromArray(SPECIES, out, at3);
    DoubleVector s4 = fromArray(SPECIES, out, at4);
    for (int k = first; k < end; k++) {
      double[] row = rows[k];
      DoubleVector weight = broadcast(SPECIES, weights[k]);
      s0 = weight.fma(fromArray(SPECIES, row, from), s0);
      s1 = weight.fma(fromArray(SPECIES, row, at1), s1);
      s2 = weight.fma(fromArray(SPECIES, row, at2), s2);
      s3 = weight.fma(fromArray(SPECIES, row, at3), s3);
      s4 = weight.fma(fromArray(SPECIES, row, at4), s4);
    }
    s0.intoArray(out, from);
    s1.intoArray(out, at1);
    s2.intoArray(out, at2);
    s3.intoArray(out, at3);
    s4.intoArray(out, at4);
  }

  /** The same for five vectors from out[i] on, repeating out[last] where they run out. */
  @SuppressWarnings("checkstyle:MethodLength") // one line for each register
  static void fiveRows(
      double[][] weights,
      int i,
      int last,
      double[][] rows,
      int first,
      int end,
      int from,
      int to,
      double[][] out) {
    int at1 = Math.min(from + LANES, to - LANES);
    int at2 = Math.min(at1 + LANES, to - LANES);
    double[] w0 = weights[i];
    double[] w1 = weights[Math.min(i + 1, last)];
    double[] w2 = weights[Math.min(i + 2, last)];
    double[] w3 = weights[Math.min(i + 3, last)];
    double[] w4 = weights[Math.min(i + 4, last)];
    double[] o0 = out[i];
    double[] o1 = out[Math.min(i + 1, last)];
    double[] o2 = out[Math.min(i + 2, last)];
    double[] o3 = out[Math.min(i + 3, last)];
    double[] o4 = out[Math.min(i + 4, last)];
    DoubleVector s00 = fromArray(SPECIES, o0, from);
    DoubleVector s01 = fromArray(SPECIES, o0, at1);
    DoubleVector s02 = MANY ? fromArray(SPECIES, o0, at2) : s00;
    DoubleVector s10 = fromArray(SPECIES, o1, from);
    DoubleVector s11 = fromArray(SPECIES, o1, at1);
    DoubleVector s12 = MANY ? fromArray(SPECIES, o1, at2) : s00;
    DoubleVector s20 = fromArray(SPECIES, o2, from);
    DoubleVector s21 = fromArray(SPECIES, o2, at1);
    DoubleVector s22 = MANY ? fromArray(SPECIES, o2, at2) : s00;
    DoubleVector s30 = fromArray(SPECIES, o3, from);
    DoubleVector s31 = fromArray(SPECIES, o3, at1);
    DoubleVector s32 = MANY ? fromArray(SPECIES, o3, at2) : s00;
    DoubleVector s40 = fromArray(SPECIES, o4, from);
    DoubleVector s41 = fromArray(SPECIES, o4, at1);
    DoubleVector s42 = MANY ? fromArray(SPECIES, o4, at2) : s00;
    for (int k = first; k < end; k++) {
      DoubleVector x0 = fromArray(SPECIES, rows[k], from);
      DoubleVector x1 = fromArray(SPECIES, rows[k], at1);
      DoubleVector c0 = broadcast(SPECIES, w0[k]);
      s00 = c0.fma(x0, s00);
      s01 = c0.fma(x1, s01);
      DoubleVector c1 = broadcast(SPECIES, w1[k]);
      s10 = c1.fma(x0, s10);
      s11 = c1.fma(x1, s11);
      DoubleVector c2 = broadcast(SPECIES, w2[k]);
      s20 = c2.fma(x0, s20);
      s21 = c2.fma(x1, s21);
      DoubleVector c3 = broadcast(SPECIES, w3[k]);
      s30 = c3.fma(x0, s30);
      s31 = c3.fma(x1, s31);
      DoubleVector c4 = broadcast(SPECIES, w4[k]);
      s40 = c4.fma(x0, s40);
      s41 = c4.fma(x1, s41);
      if (MANY) {
        DoubleVector x2 = fromArray(SPECIES, rows[k], at2);
        s02 = c0.fma(x2, s02);
        s12 = c1.fma(x2, s12);
        s22 = c2.fma(x2, s22);
        s32 = c3.fma(x2, s32);
        s42 = c4.fma(x2, s42);
      }
    }
    s00.intoArray(o0, from);
    s01.intoArray(o0, at1);
    s10.intoArray(o1, from);
    s11.intoArray(o1, at1);
    s20.intoArray(o2, from);
    s21.intoArray(o2, at1);
    s30.intoArray(o3, from);
    s31.intoArray(o3, at1);
    s40.intoArray(o4, from);
    s41.intoArray(o4, at1);
    if (MANY) {
      s02.intoArray(o0, at2);
      s12.intoArray(o1, at2);
      s22.intoArray(o2, at2);
      s32.intoArray(o3, at2);
      s42.intoArray(o4, at2);
    }
  }
}
