package io.tuckerflow.normalise;

import io.tuckerflow.linalg.Cholesky;
import io.tuckerflow.linalg.FixedMatrix;
import io.tuckerflow.linalg.Kernel;
import io.tuckerflow.linalg.RoughMatrix;
import io.tuckerflow.linalg.RoughMatrix.Shape;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.state.ColumnCodec;
import io.tuckerflow.state.StateCodec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The running correlation matrix R of the live columns, and the W that whitens with it.
 *
 * <p>W is the inverse of R's Cholesky factor. Unlike a W made of eigenvectors it moves smoothly
 * with R, which keeps features comparable through time. P = WᵀW is R's inverse.
 */
final class Correlation implements Decorrelator {

  /** R is shrunk this far toward the identity, so that copies of one column do no harm. */
  private static final double SHRINKAGE = 0.003;

  /** And by this many samples for each column, while there are few. */
  private static final double PRIOR_SAMPLES = 0.25;

  /** Keeps a fading entry out of the subnormal numbers, which are slow. */
  private static final double TRACE = 1e-100;

  private final NormaliserWorkspace workspace;
  private final Kernel kernel;
  private final int width;
  private final boolean rough;

  /** R below its diagonal of ones. */
  private final double[][] matrix;

  /** u ↦ Wu. Its rows are the columns of W, which is kept nowhere else. */
  private FixedMatrix whitener;

  /** Derived when it is first needed: z ↦ (Wᵀz)ⱼ / √Pⱼⱼ. */
  private @Nullable FixedMatrix conditioner;

  private double meanSquare = 1;

  /** Takes whether floats will do for W. */
  Correlation(NormaliserWorkspace workspace, int width, boolean rough) {
    this.workspace = workspace;
    this.kernel = workspace.kernel;
    this.width = width;
    this.rough = rough;
    matrix = new double[width][];
    double[][] identity = workspace.transposed.zeros(width, width);
    for (int j = 0; j < width; j++) {
      matrix[j] = new double[j];
      identity[j][j] = 1;
    }
    whitener = fix(identity, Shape.UPPER);
  }

  /** Sets z = Wu for each of the first so many rows u, with no regard to gaps. */
  @Override
  public void whiten(double[][] standardised, int count, double[][] out) {
    whitener.combine(standardised, count, out);
  }

  /**
   * Gives the gaps of u, which hold zero, their conditional means, and corrects z = Wu to match.
   * Leaves the factor of P's block for the gaps in the workspace's system.
   */
  @Override
  public void fill(double[] standardised, Gaps gaps, double[] out) {
    int count = gaps.count();
    if (count == 0) {
      return;
    }
    // The conditional means are the values that make ‖Wu‖ least.
    double[][] free = workspace.transposed.atLeast(count, width);
    double[] means = new double[count];
    for (int i = 0; i < count; i++) {
      whitener.row(gaps.get(i), free[i]);
      means[i] = -kernel.dot(free[i], out, width);
    }
    double[][] block = workspace.system.atLeast(count, count);
    kernel.dots(free, count, free, count, width, block);
    Cholesky.factor(kernel, block, count, 1e-9);
    Cholesky.solve(block, count, means);
    kernel.accumulate(means, free, count, width, out);
    for (int i = 0; i < count; i++) {
      standardised[gaps.get(i)] = means[i];
    }
  }

  /** The covariance of the gaps that {@link #fill} has just filled, given the other cells. */
  @Override
  public double[][] uncertainty(int count) {
    double[][] root = workspace.inverse.atLeast(count, count);
    double[][] block = workspace.system.atLeast(count, count);
    Cholesky.whitening(kernel, block, count, root);
    Vectors.transpose(root, count, count, block);
    kernel.dots(block, count, block, count, count, root);
    return root;
  }

  /** Sets out to (Pu)ⱼ / √Pⱼⱼ: each cell's distance from its conditional mean, in deviations. */
  @Override
  public void residuals(double[][] whitened, int count, double[][] out) {
    conditioner = conditioner != null ? conditioner : newConditioner();
    conditioner.combine(whitened, count, out);
  }

  /** Takes in the sums of a batch's products, with the factors that {@link Marginals} chose. */
  void absorb(BatchSums sums) {
    for (int j = 0; j < width; j++) {
      blend(
          matrix[j],
          sums.pastFactor[j],
          sums.pastFactor,
          sums.products[j],
          sums.newFactor[j],
          sums.newFactor,
          j);
    }
  }

  private static void blend(
      double[] row,
      double past,
      double[] pasts,
      double[] products,
      double now,
      double[] nows,
      int length) {
    for (int k = 0; k < length; k++) {
      row[k] = past * pasts[k] * row[k] + now * nows[k] * products[k] + TRACE;
    }
  }

  /** Drops all that is known of how a column goes with the others. */
  @Override
  public void detach(int column) {
    Arrays.fill(matrix[column], 0);
    for (int j = column + 1; j < width; j++) {
      matrix[j][column] = 0;
    }
  }

  /** Brings W up to date with R, which rests on so many samples. */
  void refresh(double samples) {
    double trust = 1 - Math.max(SHRINKAGE, Math.min(0.5, PRIOR_SAMPLES * width / samples));
    double[][] factor = workspace.products.zeros(width, width);
    for (int j = 0; j < width; j++) {
      factor[j][j] = 1;
      for (int k = 0; k < j; k++) {
        factor[k][j] = trust * matrix[j][k];
      }
    }
    Cholesky.factor(kernel, factor, width, SHRINKAGE);
    double[][] whitening = workspace.inverse.atLeast(width, width);
    Cholesky.whitening(kernel, factor, width, whitening);
    keep(whitening);
    double trace = 0;
    for (int j = 0; j < width; j++) {
      trace += kernel.dot(whitening[j], whitening[j], width);
    }
    // trace(P (trust · R + (1 − trust) · I)) is n, which gives trace(PR).
    meanSquare = Math.max(1, (width - (1 - trust) * trace) / trust) / width;
  }

  /** What an ordinary cell adds to ‖z‖²: under 1 as far as shrinkage hides thin directions. */
  @Override
  public double meanSquare() {
    return meanSquare;
  }

  private void keep(double[][] whitening) {
    double[][] columns = workspace.transposed.atLeast(width, width);
    Vectors.transpose(whitening, width, width, columns);
    whitener = fix(columns, Shape.UPPER);
    conditioner = null;
  }

  private FixedMatrix fix(double[][] rows, Shape shape) {
    return rough
        ? new RoughMatrix(kernel, shape, width, width).setRows(rows)
        : kernel.fix(rows, width, width);
  }

  /** The rows of W, in scratch space. */
  private double[][] whitening() {
    double[][] columns = workspace.transposed.atLeast(width, width);
    for (int j = 0; j < width; j++) {
      whitener.row(j, columns[j]);
    }
    double[][] rows = workspace.inverse.atLeast(width, width);
    Vectors.transpose(columns, width, width, rows);
    return rows;
  }

  private FixedMatrix newConditioner() {
    double[][] rows = whitening();
    double[] inverseNorms = new double[width];
    for (int j = 0; j < width; j++) {
      Vectors.addSquares(1, rows[j], inverseNorms, j + 1);
    }
    Arrays.setAll(inverseNorms, j -> 1 / Math.sqrt(inverseNorms[j]));
    for (int j = 0; j < width; j++) {
      kernel.multiply(rows[j], inverseNorms, rows[j], width);
    }
    return fix(rows, Shape.LOWER);
  }

  /** The lower triangle of W. */
  double[][] triangle() {
    double[][] whitening = whitening();
    double[][] rows = new double[width][];
    Arrays.setAll(rows, j -> Arrays.copyOf(whitening[j], j + 1));
    return rows;
  }

  /** Row by row, the lower triangles of R and W. */
  @Override
  public void transfer(StateCodec codec) {
    if (codec.columns().change()) {
      carry(codec.columns());
      return;
    }
    meanSquare = codec.pass(meanSquare);
    double[][] whitening =
        codec.isWriting() ? whitening() : workspace.inverse.atLeast(width, width);
    for (int j = 0; j < width; j++) {
      codec.pass(matrix[j]);
      codec.pass(whitening[j], j + 1);
      if (codec.isReading()) {
        Arrays.fill(whitening[j], j + 1, width, 0);
      }
    }
    if (codec.isReading()) {
      keep(whitening);
    }
  }

  /** Keeps R among the columns that stay. W is then due for a {@link #refresh}. */
  private void carry(ColumnCodec columns) {
    Correlation old = new Correlation(workspace, columns.stored(width), rough);
    columns.passUnchanged(old::transfer);
    for (int j = 0; j < old.width; j++) {
      for (int k = 0; k < j && columns.place(j) >= 0; k++) {
        if (columns.place(k) >= 0) {
          matrix[columns.place(j)][columns.place(k)] = old.matrix[j][k];
        }
      }
    }
  }
}
