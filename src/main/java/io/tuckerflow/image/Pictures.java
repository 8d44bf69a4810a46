package io.tuckerflow.image;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import javax.imageio.ImageIO;

/** Writes pictures of a scene as PNG. Pixels without data are transparent. No font is needed. */
final class Pictures {

  /** A smaller image is enlarged by a whole factor, which keeps its pixels sharp. */
  private static final int LEAST_SIDE = 400;

  /** From black to pale yellow, ever lighter, so that it reads in grey too. */
  private static final int[] HEAT = {0x000008, 0x4A1070, 0xB83555, 0xF88C10, 0xFCFCB0};

  private static final int[] GREY = {0x000000, 0xFFFFFF};

  /** Anomalies are rare, so only the very extremes may be clipped. */
  private static final double CLIPPED = 0.001;

  private static final double CLIPPED_IN_COLOUR = 0.01;

  private final Grid grid;
  private final Path folder;

  Pictures(Grid grid, Path folder) {
    this.grid = grid;
    this.folder = folder;
  }

  /** Shows the means of the first, middle and last third of the bands as blue, green and red. */
  void falseColour(String name, double[][] pixels) throws IOException {
    int bands = pixels[0].length;
    double[][] thirds = new double[3][];
    for (int third = 0; third < 3; third++) {
      int from = third * bands / 3;
      int to = Math.max(from + 1, (third + 1) * bands / 3);
      double[] sums =
          Arrays.stream(pixels).mapToDouble(p -> Arrays.stream(p, from, to).sum()).toArray();
      thirds[third] = stretched(sums, CLIPPED_IN_COLOUR);
    }
    write(name, i -> level(thirds[2][i]) << 16 | level(thirds[1][i]) << 8 | level(thirds[0][i]));
  }

  void grey(String name, double[] values) throws IOException {
    double[] shares = stretched(values, CLIPPED);
    write(name, i -> blend(GREY, shares[i]));
  }

  void heat(String name, double[] values) throws IOException {
    double[] shares = stretched(values, CLIPPED);
    write(name, i -> blend(HEAT, shares[i]));
  }

  /** The values on a scale from 0 to 1, with a share of them clipped at each end. */
  private static double[] stretched(double[] values, double clipped) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    int skipped = (int) (clipped * sorted.length);
    int ends = sorted[skipped] < sorted[sorted.length - 1 - skipped] ? skipped : 0;
    double low = sorted[ends];
    double range = Math.max(sorted[sorted.length - 1 - ends] - low, Double.MIN_NORMAL);
    return Arrays.stream(values).map(v -> Math.max(0, Math.min(1, (v - low) / range))).toArray();
  }

  private static int level(double share) {
    return (int) Math.round(255 * share);
  }

  private static int blend(int[] ramp, double share) {
    double position = share * (ramp.length - 1);
    int below = Math.min((int) position, ramp.length - 2);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (ramp[below] >> shift) & 0xFF;
      int to = (ramp[below + 1] >> shift) & 0xFF;
      colour |= (int) Math.round(from + (to - from) * (position - below)) << shift;
    }
    return colour;
  }

  private void write(String name, IntUnaryOperator colourOfPixel) throws IOException {
    int zoom = (LEAST_SIDE - 1) / Math.max(grid.rows(), grid.columns()) + 1;
    BufferedImage image =
        new BufferedImage(zoom * grid.columns(), zoom * grid.rows(), BufferedImage.TYPE_INT_ARGB);
    int[] square = new int[zoom * zoom];
    for (int i = 0; i < grid.places().length; i++) {
      int place = grid.places()[i];
      Arrays.fill(square, 0xFF000000 | colourOfPixel.applyAsInt(i));
      image.setRGB(
          zoom * (place % grid.columns()),
          zoom * (place / grid.columns()),
          zoom,
          zoom,
          square,
          0,
          zoom);
    }
    ImageIO.write(image, "png", folder.resolve(name).toFile());
  }
}
