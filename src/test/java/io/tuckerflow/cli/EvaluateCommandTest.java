package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.report.MadeUpRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void ranksEachKeyAndSaysWhatItLeftOut() throws IOException {
    writeThreeKeys();

    assertThat(evaluate(folder)).isZero();

    assertThat(out.toString().lines().map(line -> line.replaceAll(" +", " ")))
        .containsExactly(
            "Key Labelled Faults ROC AUC Average precision",
            "a 4 2 0.2500 0.5000",
            "b 2 1 1.0000 1.0000",
            "quiet?[2J 1 0 - -",
            "Mean of 2 keys 0.6250 0.7500",
            "",
            "Read as normal: '0', '0.0', 'no'. Read as a fault: '1', 'yes'."
                + " Each row counts once, with no point adjustment.",
            "Ranked lowest: 1 row with a label but no score.",
            "Left out: 1 row without a label.",
            "Left out of the mean: 1 key without both faults and normal rows.");
  }

  @Test
  void printsJsonForScripts() throws IOException {
    writeThreeKeys();

    assertThat(evaluate(folder, "--json")).isZero();

    String expected =
        """
        {"mean": {"keys": 2, "rocAuc": 0.625, "averagePrecision": 0.75},
         "keys": [{"key": "a", "labelled": 4, "faults": 2, "unscored": 1, "unlabelled": 1},
                  {"key": "b", "rocAuc": 1, "averagePrecision": 1},
                  {"rocAuc": null, "averagePrecision": null}]}
        """;
    Runs.assertClose(Runs.JSON.readTree(out.toString()), Runs.JSON.readTree(expected), 1e-12);
  }

  @Test
  void aRunWithoutLabelsNamesTheOption() throws IOException {
    try (MadeUpRun run = new MadeUpRun(folder)) {
      run.add("a", 0, null, 1.0);
    }

    assertThat(evaluate(folder)).isEqualTo(2);
    assertThat(err.toString()).contains("no labels", "--label").hasLineCount(1);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void labelsOfOneClassAreQuoted() throws IOException {
    try (MadeUpRun run = new MadeUpRun(folder)) {
      run.add("a", 0, "up", 1.0);
      run.add("a", 1, "down", 2.0);
    }

    assertThat(evaluate(folder)).isEqualTo(2);
    assertThat(err.toString()).contains("Read as a fault: 'down', 'up'.").hasLineCount(2);
  }

  /** In key a the order is normal, fault, normal, and last a fault that has no score. */
  private void writeThreeKeys() throws IOException {
    try (MadeUpRun run = new MadeUpRun(folder)) {
      run.add("b", 0, "no", 1.0);
      run.add("b", 1, "yes", 1e250);
      run.add("a", 0, "1", null);
      run.add("a", 1, "0", -5.0);
      run.add("a", 2, "1", 2.0);
      run.add("a", 3, "0.0", 3.0);
      run.add("a", 4, "", 9.0);
      run.add("quiet\u001b[2J", 0, "0", 1.0);
    }
  }

  private int evaluate(Object... arguments) {
    return Main.commandLine(new EvaluateCommand())
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(Runs.words(arguments).toArray(String[]::new));
  }
}
