package io.tuckerflow.detect;

import io.tuckerflow.learn.Learner;
import io.tuckerflow.learn.Reading;
import io.tuckerflow.records.Alert.Cause;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Names the columns that make a sample strange.
 *
 * <p>One wrong cell makes every cell that goes with it look wrong too. So the strangest is hidden
 * and the sample read again, for as long as a cell stands out. A column's share is how much of the
 * squared distance went with it, out of all that was beyond the ordinary.
 */
final class Blame {
  private static final int MOST_CAUSES = 5;

  /** A further cause is at least this many deviations off, and this share of the first's. */
  private static final double LEAST_DEVIATIONS = 3;

  private static final double LEAST_SHARE_OF_FIRST = 0.1;

  private record Suspect(int column, double residual) {}

  private Blame() {}

  /** The causes, largest share first. Never a missing cell. */
  static List<Cause> causes(Learner learner, Columns columns, double[] sample, long clock) {
    double noise = learner.isWhitened() ? 1 : 0;
    double[] rest = sample.clone();
    List<Suspect> suspects = new ArrayList<>();
    double unexplained = 0;
    for (Reading reading = learner.read(rest, clock);
        reading != null;
        reading = learner.read(rest, clock)) {
      Suspect next = strangest(reading, rest);
      double least =
          suspects.isEmpty()
              ? 0
              : Math.max(noise * LEAST_DEVIATIONS, LEAST_SHARE_OF_FIRST * suspects.get(0).residual);
      if (suspects.size() == MOST_CAUSES || next.residual < least) {
        double distance = reading.distance();
        double ordinary = noise * Math.sqrt(reading.degrees());
        unexplained = Math.sqrt(Math.max(0, distance - ordinary)) * Math.sqrt(distance + ordinary);
        break;
      }
      suspects.add(next);
      rest[next.column] = Double.NaN;
    }
    double whole =
        suspects.stream().mapToDouble(Suspect::residual).reduce(unexplained, Math::hypot);
    return suspects.stream()
        .sorted(Comparator.comparingDouble(Suspect::residual).reversed())
        .map(
            suspect -> {
              double part = whole > 0 ? suspect.residual / whole : 0;
              double expected = learner.expected(suspect.column, clock);
              return new Cause(
                  columns.name(suspect.column), part * part, sample[suspect.column], expected);
            })
        .toList();
  }

  private static Suspect strangest(Reading reading, double[] sample) {
    Suspect strangest = new Suspect(-1, -1);
    for (int j = 0; j < sample.length; j++) {
      if (!Double.isNaN(sample[j]) && Math.abs(reading.residual(j)) > strangest.residual) {
        strangest = new Suspect(j, Math.abs(reading.residual(j)));
      }
    }
    return strangest;
  }
}
