package io.tuckerflow.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tuckerflow.records.UnusableInputException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SettingsTest {
  private static final Settings MONITOR = Settings.of(Preset.MONITOR);

  @ParameterizedTest
  @EnumSource(Preset.class)
  void everyDefaultIsAllowedAndReadsBackFromItsText(Preset preset) {
    Settings settings = Settings.of(preset);
    settings.validate();
    for (Setting<?> setting : Setting.all()) {
      assertThat((Object) setting.parse(settings.text(setting))).isEqualTo(settings.get(setting));
    }
  }

  @Test
  void readsDurationsAndSeasons() {
    assertThat(Setting.MAX_DELAY.parse("200ms")).isEqualTo(Duration.ofMillis(200));
    assertThat(Setting.SEASON.parse("288")).isEqualTo(Season.ofSamples(288));
    assertThat(Setting.SEASON.parse(" 1W ")).isEqualTo(Season.of(Duration.ofDays(7)));
  }

  @Test
  void aDefaultRankShrinksAndAGivenOneDoesNot() {
    assertThat(MONITOR.rankFor(2)).isEqualTo(2);
    assertRefused(() -> MONITOR.with(Setting.RANK, 4).rankFor(2), "--rank 4", "columns, 2");
  }

  @Test
  void mistakesNameTheirOption() {
    assertRefused(() -> Setting.ORDER.parse("1"), "--order", "from 2");
    assertRefused(() -> Setting.STEP_SIZE.parse("NaN"), "--step-size");
    assertRefused(() -> Setting.MAX_DELAY.parse("5"), "--max-delay", "200ms");
    assertRefused(
        () -> MONITOR.with(Setting.ORDER, 6).with(Setting.RANK, 60).validate(),
        "--order 6",
        "--rank 60");
    assertRefused(() -> MONITOR.with(Setting.HOLDOUT_EVERY, 1).validate(), "--holdout-every");
    assertRefused(
        () -> Settings.of(Preset.PAPER).withText(Setting.SEASON, "1d").validate(), "--season");
    assertRefused(
        () -> MONITOR.withInitialBasis(new double[][] {{1}, {0}}).rankFor(3),
        "--initial-basis",
        "2 rows");
    assertRefused(() -> MONITOR.with(Setting.BATCH_SIZE, 1_000_000).rankFor(1000), "--batch-size");
  }

  private static void assertRefused(Runnable mistake, String... words) {
    assertThatThrownBy(mistake::run)
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContainingAll(words);
  }
}
