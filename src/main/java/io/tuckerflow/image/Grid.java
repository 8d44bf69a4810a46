package io.tuckerflow.image;

import java.util.Arrays;

/**
 * Where the pixels with data lie in an image.
 *
 * @param rows the image's height
 * @param columns its width
 * @param places for each pixel with data, its row times the width plus its column
 */
record Grid(int rows, int columns, int[] places) {

  int size() {
    return rows * columns;
  }

  /** From a value for each place in the image, those of the pixels with data. */
  double[] gather(double[] image) {
    return Arrays.stream(places).mapToDouble(place -> image[place]).toArray();
  }

  /** From a value for each pixel with data, the image, with NaN elsewhere. */
  double[] spread(double[] values) {
    double[] image = new double[size()];
    Arrays.fill(image, Double.NaN);
    for (int i = 0; i < places.length; i++) {
      image[places[i]] = values[i];
    }
    return image;
  }
}
