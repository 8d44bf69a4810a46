package io.tuckerflow.linalg;

/**
 * The dense products and sweeps that all the mathematics is built from.
 *
 * <p>Each method reads the first {@code length} entries of the first so many vectors, so a
 * workspace may be larger than the problem. A kernel adds in a fixed order: the same input gives
 * the same bits, whether or not the JIT has compiled it yet. An instance holds scratch space, and
 * belongs to one thread.
 */
public interface Kernel {

  /** A new instance of the fastest kernel that this JVM can run. */
  static Kernel best() {
    return KernelChoice.CURRENT.factory().get();
  }

  /** A new instance of the kernel that runs anywhere. */
  static Kernel scalar() {
    return new ScalarKernel();
  }

  /** A sentence for the log: which kernel {@link #best} gives and, if a slow one, the fix. */
  static String choice() {
    return KernelChoice.CURRENT.explanation();
  }

  /** {@code vector} or {@code scalar}. */
  String name();

  /** The inner product of a and b. */
  double dot(double[] a, double[] b, int length);

  /** Sets out[j] to the inner product of a and b[j]. */
  default void dots(double[] a, double[][] b, int bCount, int length, double[] out) {
    for (int j = 0; j < bCount; j++) {
      out[j] = dot(a, b[j], length);
    }
  }

  /** Sets out[i][j] to the inner product of a[i] and b[j]. */
  void dots(double[][] a, int aCount, double[][] b, int bCount, int length, double[][] out);

  /** Adds Σₖ weights[k] · rows[k] to out. */
  void accumulate(double[] weights, double[][] rows, int rowCount, int length, double[] out);

  /** Adds Σₖ weights[i][k] · rows[k] to each out[i]. */
  default void accumulate(
      double[][] weights, int outCount, double[][] rows, int rowCount, int length, double[][] out) {
    for (int i = 0; i < outCount; i++) {
      accumulate(weights[i], rows, rowCount, length, out[i]);
    }
  }

  /** Sets out[i][j] to the inner product of rows[i] and rows[j]. */
  default void gram(double[][] rows, int count, int length, double[][] out) {
    dots(rows, count, rows, count, length, out);
  }

  /** Replaces each rows[i] by Σₖ lower[i][k] · rows[k], over k up to i. */
  default void transform(double[][] lower, double[][] rows, int count, int length) {
    for (int i = count - 1; i >= 0; i--) {
      scale(lower[i][i], rows[i], rows[i], length);
      accumulate(lower[i], rows, i, length, rows[i]);
    }
  }

  /** Sets the lower triangle of out to that of Σₖ rows[k] rows[k]ᵀ, and may write above it too. */
  void outerSum(double[][] rows, int rowCount, int length, double[][] out);

  /**
   * If this kernel has a short cut for the shape, sets out to Y (YᵀY)^[exponent], where Y has so
   * many rows and columns and the power is taken entry by entry. Otherwise does nothing, and gives
   * false.
   */
  default boolean weighPairs(double[][] y, int rank, int count, int exponent, double[][] out) {
    return false;
  }

  /** A copy of these rows, to be combined again and again. */
  FixedMatrix fix(double[][] rows, int rowCount, int length);

  /** What does the sums of this kernel's {@link RoughMatrix rough matrices}. */
  RoughMatrix.Summer roughSummer();

  /** As {@link Vectors#addScaled}. */
  default void addScaled(double factor, double[] x, double[] out, int length) {
    Vectors.addScaled(factor, x, out, length);
  }

  /** As {@link Vectors#scale}. */
  default void scale(double factor, double[] x, double[] out, int length) {
    Vectors.scale(factor, x, out, length);
  }

  /** As {@link Vectors#multiply}. */
  default void multiply(double[] x, double[] y, double[] out, int length) {
    Vectors.multiply(x, y, out, length);
  }

  /**
   * Sets out to (x − center) · factors, entry by entry, and says whether its {@link #largest} is a
   * number up to the most.
   */
  boolean standardise(
      double[] x, double[] center, double[] factors, int length, double most, double[] out);

  /** Applies {@link Vectors#compress} to each entry, in place. */
  default void compress(double most, double[] x, int length) {
    for (int k = 0; k < length; k++) {
      x[k] = Vectors.compress(most, x[k]);
    }
  }

  /** The largest absolute entry; NaN if there is one. */
  double largest(double[] x, int length);

  /** Widens each entry's range until it holds that entry of every row, where it is not NaN. */
  void widen(double[][] rows, int rowCount, int length, double[] lowest, double[] highest);
}
