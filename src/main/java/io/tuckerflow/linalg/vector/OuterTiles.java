package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.Registers.LANES;
import static io.tuckerflow.linalg.vector.Registers.MANY;
import static io.tuckerflow.linalg.vector.Registers.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.tuckerflow.linalg.Kernel;
import jdk.incubator.vector.DoubleVector;

/** Register tiles of a sum of outer products. Tiles that overlap write the same values twice. */
final class OuterTiles {

  /** A tile's rows, and so the least length of the vectors. It is two registers wide. */
  static final int ROWS = MANY ? 8 : 5;

  private OuterTiles() {}

  /** See {@link Kernel#outerSum}. */
  static void lowerTriangle(double[][] rows, int count, int length, double[][] out) {
    for (int end = length; end > 0; end -= ROWS) {
      for (int at = 0; at < end; at += 2 * LANES) {
        tile(rows, count, length, Math.max(0, end - ROWS), Math.min(at, length - LANES), out);
      }
    }
  }

  @SuppressWarnings("checkstyle:MethodLength") // one line for each register
  private static void tile(double[][] rows, int count, int length, int i, int at, double[][] out) {
    int at1 = Math.min(at + LANES, length - LANES);
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector s00 = zero;
    DoubleVector s01 = zero;
    DoubleVector s10 = zero;
    DoubleVector s11 = zero;
    DoubleVector s20 = zero;
    DoubleVector s21 = zero;
    DoubleVector s30 = zero;
    DoubleVector s31 = zero;
    DoubleVector s40 = zero;
    DoubleVector s41 = zero;
    DoubleVector s50 = zero;
    DoubleVector s51 = zero;
    DoubleVector s60 = zero;
    DoubleVector s61 = zero;
    DoubleVector s70 = zero;
    DoubleVector s71 = zero;
    for (int k = 0; k < count; k++) {
      double[] row = rows[k];
      DoubleVector x0 = fromArray(SPECIES, row, at);
      DoubleVector x1 = fromArray(SPECIES, row, at1);
      DoubleVector c = broadcast(SPECIES, row[i]);
      s00 = c.fma(x0, s00);
      s01 = c.fma(x1, s01);
      c = broadcast(SPECIES, row[i + 1]);
      s10 = c.fma(x0, s10);
      s11 = c.fma(x1, s11);
      c = broadcast(SPECIES, row[i + 2]);
      s20 = c.fma(x0, s20);
      s21 = c.fma(x1, s21);
      c = broadcast(SPECIES, row[i + 3]);
      s30 = c.fma(x0, s30);
      s31 = c.fma(x1, s31);
      c = broadcast(SPECIES, row[i + 4]);
      s40 = c.fma(x0, s40);
      s41 = c.fma(x1, s41);
      if (MANY) {
        c = broadcast(SPECIES, row[i + 5]);
        s50 = c.fma(x0, s50);
        s51 = c.fma(x1, s51);
        c = broadcast(SPECIES, row[i + 6]);
        s60 = c.fma(x0, s60);
        s61 = c.fma(x1, s61);
        c = broadcast(SPECIES, row[i + 7]);
        s70 = c.fma(x0, s70);
        s71 = c.fma(x1, s71);
      }
    }
    s00.intoArray(out[i], at);
    s01.intoArray(out[i], at1);
    s10.intoArray(out[i + 1], at);
    s11.intoArray(out[i + 1], at1);
    s20.intoArray(out[i + 2], at);
    s21.intoArray(out[i + 2], at1);
    s30.intoArray(out[i + 3], at);
    s31.intoArray(out[i + 3], at1);
    s40.intoArray(out[i + 4], at);
    s41.intoArray(out[i + 4], at1);
    if (MANY) {
      s50.intoArray(out[i + 5], at);
      s51.intoArray(out[i + 5], at1);
      s60.intoArray(out[i + 6], at);
      s61.intoArray(out[i + 6], at1);
      s70.intoArray(out[i + 7], at);
      s71.intoArray(out[i + 7], at1);
    }
  }
}
