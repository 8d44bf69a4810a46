package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tuckerflow.learn.Direction;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.UnusableInputException;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class LearnerOptionsTest {

  @Command(name = "host")
  private static final class Host {
    @Mixin private final LearnerOptions learner = new LearnerOptions(Preset.MOMENTS);
  }

  private static Settings parse(String... arguments) throws IOException {
    Host host = new Host();
    Main.commandLine(host).parseArgs(arguments);
    return host.learner.toSettings();
  }

  @Test
  void optionsOverrideThePresetInAnyOrder() throws IOException {
    Settings settings = parse("--tail", "7", "--preset", "monitor", "--seed", "-3");

    assertThat(settings.get(Setting.TAIL)).isEqualTo(7);
    assertThat(settings.get(Setting.SEED)).isEqualTo(-3);
    assertThat(settings.get(Setting.PRESET)).isEqualTo(Preset.MONITOR);
    assertThat(settings.isGiven(Setting.RANK)).isFalse();
    assertThat(parse().get(Setting.PRESET)).isEqualTo(Preset.MOMENTS);
  }

  @Test
  void alertOnSplitsAtTheLastEqualsSign() throws IOException {
    assertThat(parse("--alert-on", "cpu{mode=idle}=down", "--alert-on", "load=UP").alertOn())
        .isEqualTo(Map.of("cpu{mode=idle}", Direction.DOWN, "load", Direction.UP));
    assertThatThrownBy(() -> parse("--alert-on", "up"))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining("COLUMN=up");
  }

  @Test
  void helpListsEverySetting() {
    String help = Main.commandLine(new Host()).getUsageMessage();

    assertThat(Setting.all()).allSatisfy(setting -> assertThat(help).contains(setting + "="));
  }
}
