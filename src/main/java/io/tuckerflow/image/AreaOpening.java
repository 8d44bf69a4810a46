package io.tuckerflow.image;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Levels every bright spot of an image that is smaller than an area, whatever its shape.
 *
 * <p>Each pixel drops to the highest level at which it belongs to a connected region of at least
 * that area. This is the union-find method of Meijster and Wilkinson: pixels join their neighbours
 * from the brightest down, and a region stops growing once it is large enough.
 */
final class AreaOpening {
  private static final int UNSEEN = -1;

  private final Grid grid;
  private final int area;
  private final int[] parents;
  private final int[] sizes;

  private AreaOpening(Grid grid, int area) {
    this.grid = grid;
    this.area = area;
    parents = new int[grid.size()];
    sizes = new int[grid.size()];
    Arrays.fill(parents, UNSEEN);
  }

  /** The levelled value of each pixel with data. Pixels that touch at a corner are connected. */
  static double[] of(Grid grid, double[] values, int area) {
    double[] image = grid.spread(values);
    int[] darkestFirst =
        IntStream.of(grid.places())
            .boxed()
            .sorted(Comparator.comparingDouble(place -> image[place]))
            .mapToInt(Integer::intValue)
            .toArray();
    AreaOpening regions = new AreaOpening(grid, area);
    for (int i = darkestFirst.length - 1; i >= 0; i--) {
      regions.add(darkestFirst[i]);
    }
    for (int place : darkestFirst) {
      int parent = regions.parents[place];
      // An island amid no-data that never reaches the area is a small spot as a whole.
      boolean island = parent == place && regions.sizes[place] < area;
      image[place] = image[island ? darkestFirst[0] : parent];
    }
    return grid.gather(image);
  }

  private void add(int place) {
    parents[place] = place;
    sizes[place] = 1;
    int row = place / grid.columns();
    int column = place % grid.columns();
    for (int r = Math.max(0, row - 1); r <= Math.min(grid.rows() - 1, row + 1); r++) {
      for (int c = Math.max(0, column - 1); c <= Math.min(grid.columns() - 1, column + 1); c++) {
        if (parents[r * grid.columns() + c] != UNSEEN) {
          join(place, root(r * grid.columns() + c));
        }
      }
    }
  }

  private void join(int place, int region) {
    if (region != place) {
      sizes[place] = (int) Math.min(area, (long) sizes[place] + sizes[region]);
      if (sizes[region] < area) {
        parents[region] = place;
      }
    }
  }

  private int root(int place) {
    int root = place;
    while (parents[root] != root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }
}
