package io.tuckerflow.bench;

import io.tuckerflow.PublicData;
import io.tuckerflow.detect.Scores;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Mean average precision beside Random Cut Forest, which takes nearly all the time. */
public final class DetectionBench {

  private DetectionBench() {}

  /** Takes the names of the sets to run; all of them if none is given. */
  public static void main(String[] arguments) throws IOException {
    System.out.println(
        "| Set | Tuckerflow | Without the Tucker term | Forest, defaults | Forest, tuned |");
    for (String name : arguments.length > 0 ? List.of(arguments) : LabelledSet.NAMES) {
      if (name.equals("hidden") || PublicData.isPresent()) {
        LabelledSet set = LabelledSet.named(name);
        System.out.printf(
            Locale.ROOT,
            "| %s | %.3f | %.3f | %.3f | %.3f |%n",
            name,
            set.meanAveragePrecision(Scores::of),
            set.meanAveragePrecision(Scores::withoutTucker),
            set.meanAveragePrecision(Forest::withDefaults),
            set.meanAveragePrecision(Forest::tuned));
      }
    }
  }
}
