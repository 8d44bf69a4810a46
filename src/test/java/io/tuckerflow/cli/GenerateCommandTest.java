package io.tuckerflow.cli;

import static io.tuckerflow.cli.Runs.tuckerflow;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateCommandTest {

  @TempDir private Path folder;

  private List<String> generate(String options) throws IOException {
    Path file = folder.resolve("samples.csv");
    assertThat(tuckerflow("generate --output", file, options).status()).isZero();
    return Files.readAllLines(file);
  }

  @Test
  void sameSeedGivesTheSameSamples() throws IOException {
    List<String> first = generate("--columns 3 --samples 20 --seed 4");

    assertThat(first).hasSize(21).first().isEqualTo("x0,x1,x2");
    assertThat(generate("--columns 3 --samples 20 --seed 4")).isEqualTo(first);
    assertThat(generate("--columns 3 --samples 20 --seed 5")).isNotEqualTo(first);
  }

  @Test
  void keysTakeTurnsAndARateAddsTimes() throws IOException {
    List<String> lines =
        generate("--model hidden-fault --columns 2 --keys 2 --samples 3 --rate 1e3");

    assertThat(lines.get(0)).isEqualTo("key,time,x0,x1,label");
    assertThat(lines.stream().skip(1).map(line -> line.substring(0, 5)))
        .containsExactly("key-0", "key-1", "key-0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--model x",
        "--columns 0",
        "--rank 101",
        "--rate 0",
        "--inverse-snr NaN",
        "--keys 0"
      })
  void mistakeNamesItsOption(String option) {
    Runs.Result result = tuckerflow("generate --output", folder.resolve("x.csv"), option);

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith(option.split(" ")[0]).hasLineCount(1);
  }
}
