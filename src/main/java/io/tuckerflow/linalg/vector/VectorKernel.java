package io.tuckerflow.linalg.vector;

import static io.tuckerflow.linalg.vector.DotTiles.COLUMNS;
import static io.tuckerflow.linalg.vector.DotTiles.ROWS;
import static io.tuckerflow.linalg.vector.Registers.LANES;

import io.tuckerflow.linalg.FixedMatrix;
import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.RoughMatrix;
import io.tuckerflow.linalg.Scratch;
import io.tuckerflow.linalg.Vectors;

/** The kernel on the Vector API: cuts each product into cache blocks and register tiles. */
public final class VectorKernel implements Kernel {

  /** Rows taken at a time, so that they stay in the second cache. */
  private static final int ROW_BLOCK = 64;

  /** Many rows this long come from memory, where the prefetcher follows only a few at a time. */
  private static final int LONG_ROW = 2048;

  private static final int LONG_ROW_BLOCK = 8;

  /** The entries of a tile's vectors that stay in the first cache. */
  private static final int DEPTH = 512;

  /** Up to this length, adding up a register's lanes costs more than the products do. */
  private static final int SHORT_VECTOR = 64;

  /** Beyond this length the JIT's own loops win, since they align their stores. */
  private static final int SHORT_SWEEP = 64;

  /** From this many vectors on the left, transposing the right ones pays. */
  private static final int MANY_VECTORS = 16;

  private final Kernel narrow = Kernel.scalar();
  private final DotTiles dotTiles = new DotTiles();
  private final BasisTiles basisTiles = new BasisTiles();
  private final FloatTiles floatTiles = new FloatTiles();
  private final Scratch transposed = new Scratch();

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    if (length < LANES) {
      return narrow.dot(a, b, length);
    }
    return length <= SHORT_VECTOR ? DotTiles.ofShort(a, b, length) : dotTiles.ofLong(a, b, length);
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
    } else if (tiles(aCount, bCount) <= tiles(bCount, aCount)) {
      tiledDots(a, aCount, b, bCount, length, false, out);
    } else {
      tiledDots(b, bCount, a, aCount, length, true, out);
    }
  }

  private static long tiles(long rows, long columns) {
    return ((rows + ROWS - 1) / ROWS) * ((columns + COLUMNS - 1) / COLUMNS);
  }

  private void tiledDots(
      double[][] a,
      int aCount,
      double[][] b,
      int bCount,
      int length,
      boolean swapped,
      double[][] out) {
    // With few vectors on one side nothing is read twice, and long runs suit the prefetcher.
    int depth = Math.min(aCount, bCount) <= ROWS ? length : DEPTH;
    for (int first = 0; first < bCount; first += ROW_BLOCK) {
      int end = Math.min(first + ROW_BLOCK, bCount);
      for (int from = 0; from < length; ) {
        int to = stripEnd(from, length, (depth + LANES - 1) / LANES);
        for (int i = 0; i < aCount; i += ROWS) {
          for (int j = first; j < end; j += COLUMNS) {
            dotTiles.multiply(a, i, aCount - 1, b, j, end - 1, from, to);
            store(
                i,
                Math.min(ROWS, aCount - i),
                j,
                Math.min(COLUMNS, end - j),
                from > 0,
                swapped,
                out);
          }
        }
        from = to;
      }
    }
  }

  private void store(
      int i, int rows, int j, int columns, boolean adds, boolean swapped, double[][] out) {
    double[] products = dotTiles.products();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        double[] target = out[swapped ? j + column : i + row];
        int at = swapped ? i + row : j + column;
        target[at] = products[row * COLUMNS + column] + (adds ? target[at] : 0);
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
    int block =
        length >= LONG_ROW && rowCount > ROW_BLOCK && outCount <= 5 ? LONG_ROW_BLOCK : ROW_BLOCK;
    for (int first = 0; first < rowCount; first += block) {
      int end = Math.min(first + block, rowCount);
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

  @Override
  public void gram(double[][] rows, int count, int length, double[][] out) {
    if (count <= BasisTiles.MOST) {
      basisTiles.gram(rows, count, length, out);
    } else {
      Kernel.super.gram(rows, count, length, out);
    }
  }

  @Override
  public void transform(double[][] lower, double[][] rows, int count, int length) {
    if (count <= BasisTiles.MOST) {
      basisTiles.transform(lower, rows, count, length);
    } else {
      Kernel.super.transform(lower, rows, count, length);
    }
  }

  @Override
  public void outerSum(double[][] rows, int rowCount, int length, double[][] out) {
    if (length < OuterTiles.ROWS) {
      narrow.outerSum(rows, rowCount, length, out);
    } else {
      OuterTiles.lowerTriangle(rows, rowCount, length, out);
    }
  }

  @Override
  public boolean weighPairs(double[][] y, int rank, int count, int exponent, double[][] out) {
    if (!PairTiles.fit(rank, count, exponent)) {
      return false;
    }
    for (int from = 0; from < count; from += LANES) {
      PairTiles.weigh(y, rank, count, exponent == 3, Math.min(from, count - LANES), out);
    }
    return true;
  }

  @Override
  public FixedMatrix fix(double[][] rows, int rowCount, int length) {
    return length < LANES
        ? narrow.fix(rows, rowCount, length)
        : new PanelMatrix(rows, rowCount, length);
  }

  @Override
  public RoughMatrix.Summer roughSummer() {
    return floatTiles;
  }

  @Override
  public void addScaled(double factor, double[] x, double[] out, int length) {
    if (length < LANES || length > SHORT_SWEEP) {
      narrow.addScaled(factor, x, out, length);
    } else {
      Sweeps.addScaled(factor, x, out, length);
    }
  }

  @Override
  public void scale(double factor, double[] x, double[] out, int length) {
    if (length < LANES || length > SHORT_SWEEP) {
      narrow.scale(factor, x, out, length);
    } else {
      Sweeps.scale(factor, x, out, length);
    }
  }

  @Override
  public void multiply(double[] x, double[] y, double[] out, int length) {
    if (length < LANES || length > SHORT_SWEEP) {
      narrow.multiply(x, y, out, length);
    } else {
      Sweeps.multiply(x, y, out, length);
    }
  }

  @Override
  public boolean standardise(
      double[] x, double[] center, double[] factors, int length, double most, double[] out) {
    return length < LANES
        ? narrow.standardise(x, center, factors, length, most, out)
        : Sweeps.standardise(x, center, factors, length, most, out);
  }

  @Override
  public void compress(double most, double[] x, int length) {
    if (length < LANES) {
      Kernel.super.compress(most, x, length);
    } else {
      Sweeps.compress(most, x, length);
    }
  }

  @Override
  public double largest(double[] x, int length) {
    return length < LANES ? narrow.largest(x, length) : Sweeps.largest(x, length);
  }

  @Override
  public void widen(double[][] rows, int rowCount, int length, double[] lowest, double[] highest) {
    if (length < LANES) {
      narrow.widen(rows, rowCount, length, lowest, highest);
    } else {
      Sweeps.widen(rows, rowCount, length, lowest, highest);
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
