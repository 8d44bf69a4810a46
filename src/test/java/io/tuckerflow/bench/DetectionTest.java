package io.tuckerflow.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.detect.Scores;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectionTest {

  @ParameterizedTest
  @CsvSource({"smd, 0.47", "asd, 0.36", "skab, 0.70", "hidden, 0.85"})
  void meanAveragePrecisionHoldsUp(String set, double least) throws IOException {
    assertThat(LabelledSet.named(set).meanAveragePrecision(Scores::of))
        .isGreaterThanOrEqualTo(least);
  }
}
