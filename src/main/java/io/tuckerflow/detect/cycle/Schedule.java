package io.tuckerflow.detect.cycle;

import static java.util.Objects.requireNonNull;

import io.tuckerflow.state.StateCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The minutes of a period in which a column has stood out, and by how much. Only those take room.
 * One that stands out in a second cycle is a job, and is expected from then on.
 */
final class Schedule {
  private static final long MINUTE = 60_000;

  /** Beyond these, the weakest give way. The first grows with the number of columns. */
  private static final int LEAST_CANDIDATES = 64;

  private static final int MOST_JOBS = 4096;

  /** So many candidates are added between two sweeps for the weak and the stale. */
  private static final int SWEEP = 32;

  private final int minutes;
  private final int width;

  /** By minute, then column. */
  private final NavigableMap<Long, JobMinute> entries = new TreeMap<>();

  private int added;

  /** Derived: the minute under way, from the epoch, and its entries. */
  private long minute = Long.MIN_VALUE;

  private final List<JobMinute> current = new ArrayList<>();

  Schedule(long period, int width) {
    minutes = (int) (period / MINUTE);
    this.width = width;
  }

  /**
   * Moves what is expected of jobs from the outliers' distances to {@code usual}, and learns what
   * came. Says whether any was expected.
   */
  boolean explain(long time, Outliers outliers, double[] usual) {
    // To the nearest minute, since samples gather around whole ones.
    long now = Math.floorDiv(time + MINUTE / 2, MINUTE);
    long first = (long) Math.floorMod(now, minutes) * width;
    int cycle = (int) Math.floorDiv(now, minutes);
    if (now != minute) {
      minute = now;
      current.clear();
      for (var entry = entries.ceilingEntry(first);
          entry != null && entry.getKey() < first + width;
          entry = entries.higherEntry(entry.getKey())) {
        current.add(entry.getValue());
      }
    }
    for (int i = 0; i < outliers.count(); i++) {
      int column = outliers.column(i);
      if (outliers.strength(column) > 1 && !entries.containsKey(first + column)) {
        JobMinute candidate = new JobMinute(column);
        entries.put(first + column, candidate);
        current.add(candidate);
        added++;
      }
    }
    boolean any = false;
    for (JobMinute entry : current) {
      double distance = outliers.distances[entry.column];
      if (!Double.isNaN(distance)) {
        double expected =
            entry.visit(
                cycle,
                distance,
                outliers.strength(entry.column),
                outliers.cyclesToJob(entry.column));
        outliers.distances[entry.column] -= expected;
        usual[entry.column] += expected;
        any |= expected != 0;
      }
    }
    if (added >= SWEEP) {
      sweep(cycle);
    }
    return any;
  }

  private void sweep(int cycle) {
    entries.values().removeIf(entry -> entry.isOver(cycle));
    keepStrongest(entry -> !entry.isJob(), Math.max(LEAST_CANDIDATES, 2 * width));
    keepStrongest(JobMinute::isJob, MOST_JOBS);
    added = 0;
    minute = Long.MIN_VALUE;
  }

  private void keepStrongest(Predicate<JobMinute> kind, int most) {
    double[] strengths = new double[entries.size()];
    int count = 0;
    for (JobMinute entry : entries.values()) {
      strengths[count] = entry.strength();
      count += kind.test(entry) ? 1 : 0;
    }
    if (count <= most) {
      return;
    }
    Arrays.sort(strengths, 0, count);
    double least = strengths[count - most];
    // Of those that tie for the last places, the earliest stay.
    long places = Arrays.stream(strengths, count - most, count).filter(x -> x == least).count();
    for (Iterator<JobMinute> all = entries.values().iterator(); all.hasNext(); ) {
      JobMinute entry = all.next();
      if (kind.test(entry)
          && (entry.strength() == least ? places-- <= 0 : entry.strength() < least)) {
        all.remove();
      }
    }
  }

  void forget(int column) {
    entries.values().removeIf(entry -> entry.column == column);
    minute = Long.MIN_VALUE;
  }

  void transfer(StateCodec codec) {
    added = codec.pass(added);
    int count = codec.pass(entries.size());
    int stored = codec.columns().stored(width);
    Iterator<Long> keys = entries.keySet().iterator();
    for (int i = 0; i < count; i++) {
      long key = codec.pass(codec.isReading() ? 0 : keys.next());
      int column = codec.columns().place((int) (key % stored));
      JobMinute entry =
          codec.isReading() ? new JobMinute(column) : requireNonNull(entries.get(key));
      entry.transfer(codec);
      if (codec.isReading() && column >= 0) {
        entries.put(key / stored * width + column, entry);
      }
    }
  }
}
