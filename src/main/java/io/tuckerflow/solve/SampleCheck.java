package io.tuckerflow.solve;

import io.tuckerflow.records.UnusableInputException;

/** What the solvers ask of each sample that they are given. */
final class SampleCheck {

  private SampleCheck() {}

  static void require(double[] sample, long seq, int width, boolean mayHaveGaps) {
    if (sample.length != width) {
      throw new UnusableInputException(
          "Sample %s has %s values, but the first has %s.".formatted(seq, sample.length, width));
    }
    for (int j = 0; j < width; j++) {
      if (!Double.isFinite(sample[j]) && !(mayHaveGaps && Double.isNaN(sample[j]))) {
        throw new UnusableInputException(
            "Sample %s has %s in column %s. Leave it out.".formatted(seq, sample[j], j));
      }
    }
  }

  static UnusableInputException none() {
    return new UnusableInputException("There is no sample to decompose.");
  }
}
