package io.tuckerflow.linalg;

import java.util.Arrays;

/**
 * The Q of a thin QR factorisation whose R has a positive diagonal: the paper's retraction.
 *
 * <p>Gram-Schmidt, repeated for a column that loses much of its norm, which is as accurate as
 * Householder's method. It takes 2nr² to 4nr² flops. A few columns that are nearly orthogonal
 * already, as after a step, take a short cut through their Gram matrix.
 */
public final class ThinQr {

  /** A column that keeps less of its norm than this lay in the span of the earlier ones. */
  private static final double DEPENDENT = 1e-13;

  /**
   * A column that loses less of its squared norm than this is orthogonal after one pass. It
   * inherits that share of the earlier columns' errors, so from the fifth on, the share shrinks.
   */
  private static final double CLEAN = 0.5;

  /** Up to so many columns, two passes over them all are the faster way. */
  private static final int FEW = 5;

  private ThinQr() {}

  /**
   * Makes r columns of length n ≥ r orthonormal in place. A column that is zero, dependent or not
   * finite is replaced by a direction that the earlier ones leave free.
   */
  public static void orthonormalise(Kernel kernel, double[][] columns) {
    if (columns.length > 1 && columns.length <= FEW && fromGram(kernel, columns)) {
      return;
    }
    for (int j = 0; j < columns.length; j++) {
      if (!orthonormaliseColumn(kernel, columns, j)) {
        Arrays.fill(columns[j], 0);
        columns[j][freestAxis(columns, j)] = 1;
        orthonormaliseColumn(kernel, columns, j);
      }
    }
  }

  /**
   * Gram-Schmidt on the columns' inner products alone, which gives the weights that make each new
   * column of the old ones. If a column is not clean, changes nothing and gives false.
   */
  private static boolean fromGram(Kernel kernel, double[][] columns) {
    int rank = columns.length;
    double[][] gram = new double[rank][];
    double[][] weights = new double[rank][];
    for (int j = 0; j < rank; j++) {
      gram[j] = new double[rank];
      weights[j] = new double[rank];
    }
    kernel.gram(columns, rank, columns[0].length, gram);
    for (int j = 0; j < rank; j++) {
      double left = gram[j][j];
      weights[j][j] = 1;
      for (int i = 0; i < j; i++) {
        double overlap = kernel.dot(weights[i], gram[j], i + 1);
        kernel.addScaled(-overlap, weights[i], weights[j], i + 1);
        left -= overlap * overlap;
      }
      if (!(left > (1 - CLEAN) * gram[j][j] && Vectors.isSafeSquare(gram[j][j]))) {
        return false;
      }
      kernel.scale(1 / Math.sqrt(left), weights[j], weights[j], j + 1);
    }
    kernel.transform(weights, columns, rank, columns[0].length);
    return true;
  }

  private static boolean orthonormaliseColumn(Kernel kernel, double[][] columns, int j) {
    double[] column = columns[j];
    int length = column.length;
    double before = Vectors.norm(kernel, column, length);
    if (!(before >= Double.MIN_NORMAL && before <= Double.MAX_VALUE)) {
      return false;
    }
    double after = before;
    double[] overlaps = new double[j];
    for (int pass = 0; pass < 2 && j > 0; pass++) {
      kernel.dots(column, columns, j, length, overlaps);
      double lost = 0;
      for (int i = 0; i < j; i++) {
        kernel.addScaled(-overlaps[i], columns[i], column, length);
        lost += (overlaps[i] / after) * (overlaps[i] / after);
      }
      if (lost < CLEAN * Math.min(1, 4.0 / j)) {
        after *= Math.sqrt(1 - lost);
        break;
      }
      after = Vectors.norm(kernel, column, length);
    }
    kernel.scale(1 / after, column, column, length);
    return after > DEPENDENT * before && after >= Double.MIN_NORMAL;
  }

  /** The axis with the least weight in the first columns. That weight is at most count / n. */
  private static int freestAxis(double[][] columns, int count) {
    int freest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < columns[0].length; k++) {
      double weight = 0;
      for (int i = 0; i < count; i++) {
        weight += columns[i][k] * columns[i][k];
      }
      if (weight < least) {
        least = weight;
        freest = k;
      }
    }
    return freest;
  }
}
