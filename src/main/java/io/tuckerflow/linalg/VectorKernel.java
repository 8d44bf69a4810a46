package io.tuckerflow.linalg;

import static io.tuckerflow.linalg.SumTiles.LANES;

/** The kernel on the Vector API: cuts each product into cache blocks and register tiles. */
final class VectorKernel implements Kernel {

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
      double[][] entries = transposed.atLeast(/* count= */ length, /* length= */ bCount);
      Vectors.transpose(b, bCount, length, entries);
      Vectors.clear(out, aCount, bCount);
      accumulate(a, aCount, entries, /* rowCount= */ length, /* length= */ bCount, out);
    } else if (length < LANES) {
      narrow.dots(a, aCount, b, bCount, length, out);
    } else {
      tiledDots(a, aCount, b, bCount, length, out);
    }
  }

  private void tiledDots(
      double[][] a, int aCount, double[][] b, int bCount, int length, double[][] out) {
    Vectors.clear(out, aCount, bCount);
    for (int first = 0; first < bCount; first += ROW_BLOCK) {
      int end = Math.min(first + ROW_BLOCK, bCount);
      for (int from = 0; from < length; from += DotTiles.DEPTH) {
        int to = Math.min(from + DotTiles.DEPTH, length);
        for (int i = 0; i < aCount; i += DotTiles.ROWS) {
          int rows = Math.min(DotTiles.ROWS, aCount - i);
          dotTiles.pack(a, i, rows, from, to);
          for (int j = first; j < end; j += DotTiles.COLUMNS) {
            dotTiles.multiply(b, j, end - 1, from, to);
            addProducts(i, rows, j, Math.min(DotTiles.COLUMNS, end - j), out);
          }
        }
      }
    }
  }

  private void addProducts(int i, int rows, int j, int columns, double[][] out) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        out[i + row][j + column] += dotTiles.product(row, column);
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
        int to = stripEnd(from, length, SumTiles.LONG_STRIP);
        SumTiles.oneRow(weights, rows, first, end, from, to, out);
        from = to;
      }
    }
  }

  @Override
  public void accumulate(
      double[][] weights, int outCount, double[][] rows, int rowCount, int length, double[][] out) {
    // A tile for five is worth its idle rows from three on.
    int tiled = length < LANES ? 0 : outCount - (outCount % 5 < 3 ? outCount % 5 : 0);
    for (int first = 0; first < rowCount; first += ROW_BLOCK) {
      int end = Math.min(first + ROW_BLOCK, rowCount);
      for (int from = 0; from < length; ) {
        int to = stripEnd(from, length, SumTiles.SHORT_STRIP);
        for (int i = 0; i < tiled; i += 5) {
          SumTiles.fiveRows(weights, i, tiled - 1, rows, first, end, from, to, out);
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
