package io.tuckerflow.learn;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The usual level of each column at each place in a season.
 *
 * <p>A level is a running mean that a sample can pull by three deviations at most. If a column
 * misses its level in three cycles running, the level jumps to it: the schedule has changed, or the
 * level began with a fault.
 */
final class Cycle {

  /** A longer season shares each place among neighbouring samples. */
  private static final int MOST_PLACES = 360;

  private static final double MOST_PULL = 3;
  private static final double MISS = 4;
  private static final int CYCLES_TO_JUMP = 3;

  /** However short the half-life, a level rests on this many samples. */
  private static final double LEAST_MEMORY = 4;

  private static final class Place {
    /** NaN for a column that has had no value here. */
    final double[] levels;

    double weight;
    boolean neglected;

    /** The column that has missed on every visit since a cycle, or -1. */
    int missing = -1;

    long missingSince;

    Place(int width) {
      levels = new double[width];
      Arrays.fill(levels, Double.NaN);
    }
  }

  private final long length;
  private final int width;
  private final double memory;

  /** The marginals of what the cycle leaves over. */
  private final Marginals rest;

  private final @Nullable Place[] places;
  private boolean begun;
  private long firstClock;
  private boolean complete;

  Cycle(long length, int width, long halfLife, Marginals rest) {
    this.length = length;
    this.width = width;
    this.rest = rest;
    places = new Place[(int) Math.min(length, MOST_PLACES)];
    memory = Math.max(LEAST_MEMORY, halfLife / Math.log(2) / places.length);
  }

  /** Whether a whole cycle has been seen. */
  boolean isComplete() {
    return complete;
  }

  /** Writes a sample less the levels of its time. A cell with no level yet counts as missing. */
  void subtract(double[] sample, long clock, double[] out) {
    double[] levels = levelsAt(index(clock));
    for (int j = 0; j < width; j++) {
      out[j] = finite(sample[j] - levels[j]);
    }
  }

  /** The nearest finite number, for a sum with a level that has overflowed. NaN stays NaN. */
  static double finite(double sum) {
    return Math.max(-Double.MAX_VALUE, Math.min(sum, Double.MAX_VALUE));
  }

  double level(int column, long clock) {
    return levelsAt(index(clock))[column];
  }

  /** The levels of a place, or of the nearest earlier one that has any. */
  private double[] levelsAt(int index) {
    for (int back = 0; back < places.length; back++) {
      Place place = places[Math.floorMod(index - back, places.length)];
      if (place != null) {
        return place.levels;
      }
    }
    return new double[width];
  }

  private int index(long clock) {
    return (int)
        Math.min(
            places.length - 1,
            (long) ((double) Math.floorMod(clock, length) * places.length / length));
  }

  /**
   * Whether only held-out samples come to this place, as when their period divides the season. It
   * has to learn from those.
   */
  boolean isNeglected(long clock) {
    Place place = places[index(clock)];
    return place == null ? complete : place.neglected;
  }

  void learn(double[] sample, long clock, boolean heldOut) {
    firstClock = begun ? firstClock : clock;
    begun = true;
    complete |= Math.abs(clock - firstClock) >= length - 1;
    int index = index(clock);
    Place place = places[index] != null ? places[index] : new Place(width);
    places[index] = place;
    place.neglected = heldOut;
    boolean jump = isDueToJump(place, sample, Math.floorDiv(clock, length));
    place.weight = Math.min(place.weight + 1, jump ? LEAST_MEMORY : memory);
    for (int j = 0; j < width; j++) {
      double level = sample[j] - rest.center(j);
      if (!Double.isFinite(level)) {
        continue;
      }
      if (Double.isNaN(place.levels[j]) || (jump && misses(place, sample, j))) {
        place.levels[j] = level;
      } else {
        double most = rest.isKnown(j) ? MOST_PULL * rest.scale(j) : Double.MAX_VALUE;
        place.levels[j] += Math.max(-most, Math.min(level - place.levels[j], most)) / place.weight;
      }
      rest.noteOffset(j, place.levels[j]);
    }
  }

  private boolean isDueToJump(Place place, double[] sample, long cycle) {
    if (place.missing >= 0 && misses(place, sample, place.missing)) {
      return cycle - place.missingSince >= CYCLES_TO_JUMP - 1;
    }
    place.missing = -1;
    place.missingSince = cycle;
    for (int j = 0; j < width && place.missing < 0; j++) {
      place.missing = misses(place, sample, j) ? j : -1;
    }
    return false;
  }

  private boolean misses(Place place, double[] sample, int column) {
    double miss = sample[column] - place.levels[column] - rest.center(column);
    return rest.isKnown(column) && Math.abs(miss) > MISS * rest.scale(column);
  }

  /** The levels of all places, with zero where there is none. */
  double[][] table() {
    double[][] table = new double[places.length][];
    Arrays.setAll(
        table, i -> Arrays.stream(levelsAt(i)).map(x -> Double.isNaN(x) ? 0 : x).toArray());
    return table;
  }

  void archive(Archive archive) {
    begun = archive.pass(begun);
    firstClock = archive.pass(firstClock);
    complete = archive.pass(complete);
    rest.archiveOffsets(archive);
    for (int i = 0; i < places.length; i++) {
      if (archive.pass(places[i] != null)) {
        Place place = places[i] != null ? places[i] : new Place(width);
        places[i] = place;
        archive.pass(place.levels);
        place.weight = archive.pass(place.weight);
        place.neglected = archive.pass(place.neglected);
        place.missing = archive.pass(place.missing);
        place.missingSince = archive.pass(place.missingSince);
      }
    }
  }
}
