package io.tuckerflow.linalg;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Register tiles of weighted sums of rows, over a strip of entries at least one register wide.
 *
 * <p>Where a strip is narrower than the tile, its registers overlap. All are loaded before any is
 * stored, so an entry that two of them hold gets the same value twice.
 */
final class SumTiles {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  static final int LANES = SPECIES.length();

  private SumTiles() {}

  /** Adds the weighted rows first to end to out, over a strip of up to five registers. */
  static void oneByFive(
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

  /** The same for out[i] to out[i + 3], over a strip of up to two registers. */
  static void fourByTwo(
      double[][] weights,
      int i,
      double[][] rows,
      int first,
      int end,
      int from,
      int to,
      double[][] out) {
    int last = to - LANES;
    double[] w0 = weights[i];
    double[] w1 = weights[i + 1];
    double[] w2 = weights[i + 2];
    double[] w3 = weights[i + 3];
    DoubleVector s00 = fromArray(SPECIES, out[i], from);
    DoubleVector s01 = fromArray(SPECIES, out[i], last);
    DoubleVector s10 = fromArray(SPECIES, out[i + 1], from);
    DoubleVector s11 = fromArray(SPECIES, out[i + 1], last);
    DoubleVector s20 = fromArray(SPECIES, out[i + 2], from);
    DoubleVector s21 = fromArray(SPECIES, out[i + 2], last);
    DoubleVector s30 = fromArray(SPECIES, out[i + 3], from);
    DoubleVector s31 = fromArray(SPECIES, out[i + 3], last);
    for (int k = first; k < end; k++) {
      DoubleVector x0 = fromArray(SPECIES, rows[k], from);
      DoubleVector x1 = fromArray(SPECIES, rows[k], last);
      DoubleVector c0 = broadcast(SPECIES, w0[k]);
      DoubleVector c1 = broadcast(SPECIES, w1[k]);
      DoubleVector c2 = broadcast(SPECIES, w2[k]);
      DoubleVector c3 = broadcast(SPECIES, w3[k]);
      s00 = c0.fma(x0, s00);
      s01 = c0.fma(x1, s01);
      s10 = c1.fma(x0, s10);
      s11 = c1.fma(x1, s11);
      s20 = c2.fma(x0, s20);
      s21 = c2.fma(x1, s21);
      s30 = c3.fma(x0, s30);
      s31 = c3.fma(x1, s31);
    }
    s00.intoArray(out[i], from);
    s01.intoArray(out[i], last);
    s10.intoArray(out[i + 1], from);
    s11.intoArray(out[i + 1], last);
    s20.intoArray(out[i + 2], from);
    s21.intoArray(out[i + 2], last);
    s30.intoArray(out[i + 3], from);
    s31.intoArray(out[i + 3], last);
  }
}
