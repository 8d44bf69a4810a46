package io.tuckerflow.linalg;

import static io.tuckerflow.linalg.SumTiles.LANES;

/** The kernel on the Vector API: cuts each product into cache blocks and register tiles. */
final class VectorKernel implements Kernel {

  /** Entries of a vector taken at a time, so that a tile's operands stay in the first cache. */
  private static final int ENTRY_BLOCK = 512;

  /** Rows summed at a time: few enough streams for the prefetcher to follow. */
  private static final int ROW_BLOCK = 64;

  /** Up to this length, adding up a register's lanes costs more than the products do. */
  private static final int SHORT_VECTOR = 64;

  /** From this many vectors on the left, transposing the right ones pays. */
  private static final int MANY_VECTORS = 16;

  private final Kernel narrow = new ScalarKernel();
  private final DotTiles dotTiles = new DotTiles();
  private final Scratch transposed = new Scratch();

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    return length < LANES ? narrow.dot(a, b, length) : dotTiles.one(a, b, length);
  }

  @Override
  public void dots(double[][] a, int aCount, double[][] b, int bCount, int length, double[][] out) {
    if (length <= SHORT_VECTOR && aCount >= MANY_VECTORS && bCount >= LANES) {
      double[][] entries = transposed.atLeast(length, bCount);
      Vectors.transpose(b, bCount, length, entries);
      Vectors.clear(out, aCount, bCount);
      accumulate(a, aCount, entries, length, bCount, out);
    } else if (length < LANES) {
      narrow.dots(a, aCount, b, bCount, length, out);
    } else {
      tiledDots(a, aCount, b, bCount, length, out);
    }
  }

  private void tiledDots(
      double[][] a, int aCount, double[][] b, int bCount, int length, double[][] out) {
    int tiled = bCount - bCount % 4;
    Vectors.clear(out, aCount, tiled);
    for (int from = 0; from < length; from += ENTRY_BLOCK) {
      int to = Math.min(from + ENTRY_BLOCK, length);
      for (int j = 0; j < tiled; j += 4) {
        for (int i = 0; i + 1 < aCount; i += 2) {
          dotTiles.twoByFour(a, i, b, j, from, to, out);
        }
        if (aCount % 2 == 1) {
          dotTiles.oneByFour(a[aCount - 1], b, j, from, to, out[aCount - 1]);
        }
      }
    }
    for (int j = tiled; j < bCount; j++) {
      for (int i = 0; i < aCount; i++) {
        out[i][j] = dotTiles.one(a[i], b[j], length);
      }
    }
  }

  @Override
  public void accumulate(
      double[] weights, double[][] rows, int rowCount, int length, double[] out) {
    if (length < LANES) {
      narrow.accumulate(weights, rows, rowCount, length, out);
      return;
    }
    for (int first = 0; first < rowCount; first += ROW_BLOCK) {
      int end = Math.min(first + ROW_BLOCK, rowCount);
      for (int from = 0; from < length; ) {
        int to = stripEnd(from, length, 5);
        SumTiles.oneByFive(weights, rows, first, end, from, to, out);
        from = to;
      }
    }
  }

  @Override
  public void accumulate(
      double[][] weights, int outCount, double[][] rows, int rowCount, int length, double[][] out) {
    int tiled = length < LANES ? 0 : outCount - outCount % 4;
    for (int first = 0; first < rowCount; first += ROW_BLOCK) {
      int end = Math.min(first + ROW_BLOCK, rowCount);
      for (int from = 0; from < length; ) {
        int to = stripEnd(from, length, 2);
        for (int i = 0; i < tiled; i += 4) {
          SumTiles.fourByTwo(weights, i, rows, first, end, from, to, out);
        }
        from = to;
      }
    }
    for (int i = tiled; i < outCount; i++) {
      accumulate(weights[i], rows, rowCount, length, out[i]);
    }
  }

  /** Where a strip of up to so many registers ends, leaving the next at least one register. */
  private static int stripEnd(int from, int length, int registers) {
    int to = from + registers * LANES;
    if (to >= length) {
      return length;
    }
    return length - to < LANES ? to - LANES : to;
  }
}
