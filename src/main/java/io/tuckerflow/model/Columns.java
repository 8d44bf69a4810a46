package io.tuckerflow.model;

import io.tuckerflow.records.Reject.Reason;
import io.tuckerflow.records.Sample;
import io.tuckerflow.records.Unnamed;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns of a key, and the matching of samples to them. */
final class Columns {

  /** A stream that invents names without end is counted, but stops being reported. */
  private static final int MOST_REPORTED = 20;

  private final List<String> given;
  private final int width;
  private final Set<String> reported = new HashSet<>();

  /** The names of the last named sample, and the column of each: -1 if new, null if in order. */
  private List<String> lastNames;

  private int @Nullable [] lastPlaces;

  /** Takes empty names for a key whose values go by position. */
  Columns(List<String> given, int width) {
    this.given = given;
    this.width = width;
    this.lastNames = given;
  }

  int width() {
    return width;
  }

  List<String> given() {
    return given;
  }

  String name(int column) {
    return given.isEmpty() ? Unnamed.column(column) : given.get(column);
  }

  List<String> names() {
    return given.isEmpty() ? Unnamed.columns(width) : given;
  }

  /** Whether values under these names are in the key's own order. */
  @SuppressWarnings("ReferenceEquality") // samples of one source share their list
  boolean areInOrder(List<String> names) {
    return names == lastNames ? lastPlaces == null : names.equals(given);
  }

  /** Whether these names, which the last sample did not have, are not the key's in any order. */
  @SuppressWarnings("ReferenceEquality") // samples of one source share their list
  boolean differFrom(List<String> names) {
    return names != lastNames
        && !names.isEmpty()
        && !names.equals(lastNames)
        && !Set.copyOf(names).equals(Set.copyOf(names()));
  }

  /** The key's names that are among these, in their order, and then the others. */
  List<String> changedTo(List<String> names) {
    Set<String> changed = new LinkedHashSet<>(names());
    changed.retainAll(Set.copyOf(names));
    changed.addAll(names);
    return List.copyOf(changed);
  }

  /** Where each of the key's columns is among names that it has been changed to; -1 if nowhere. */
  int[] placesIn(List<String> changed) {
    int[] places = new int[width];
    int next = 0;
    for (int j = 0; j < width; j++) {
      places[j] = next < changed.size() && changed.get(next).equals(name(j)) ? next++ : -1;
    }
    return places;
  }

  /** A sample's values in the key's order, with NaN for absent ones. */
  double[] align(Sample sample, ModelOutput output) throws Refusal {
    double[] values = sample.values();
    if (!sample.columns().isEmpty() && sample.columns().size() != values.length) {
      throw wrongWidth(
          "The sample has " + values.length + " values for " + sample.columns().size() + " names.");
    }
    int[] places = sample.columns().isEmpty() ? null : placesOf(sample.columns());
    if (places == null) {
      if (values.length != width) {
        throw wrongWidth(
            "The sample has " + values.length + " values, but its key has " + width + " columns.");
      }
      return values;
    }
    double[] aligned = new double[width];
    Arrays.fill(aligned, Double.NaN);
    int unknown = 0;
    for (int i = 0; i < places.length; i++) {
      if (places[i] >= 0) {
        aligned[places[i]] = values[i];
      } else {
        unknown++;
        String name = sample.columns().get(i);
        if (reported.size() < MOST_REPORTED && reported.add(name)) {
          output.unknownColumn(sample.key(), name);
        }
      }
    }
    if (unknown > 0) {
      output.count(ModelOutput.Event.UNKNOWN_COLUMN);
    }
    if (unknown == places.length) {
      throw wrongWidth("The sample has none of its key's columns, such as " + name(0) + ".");
    }
    return aligned;
  }

  private static Refusal wrongWidth(String message) {
    return new Refusal(Reason.WRONG_WIDTH, message);
  }

  @SuppressWarnings("ReferenceEquality") // samples of one source share their list
  private int @Nullable [] placesOf(List<String> names) {
    if (names == lastNames) {
      return lastPlaces;
    }
    if (!names.equals(lastNames)) {
      List<String> own = names();
      Map<String, Integer> free = new HashMap<>();
      for (int column = 0; column < width; column++) {
        free.putIfAbsent(own.get(column), column);
      }
      int[] places = new int[names.size()];
      for (int i = 0; i < places.length; i++) {
        Integer column = free.remove(names.get(i));
        places[i] = column == null ? -1 : column;
      }
      lastPlaces = names.equals(own) ? null : places;
    }
    lastNames = names;
    return lastPlaces;
  }
}
