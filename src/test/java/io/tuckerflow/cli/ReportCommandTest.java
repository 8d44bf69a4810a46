package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tuckerflow.report.MadeUpRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {

  @TempDir Path folder;
  private final StringWriter err = new StringWriter();

  @BeforeEach
  void writeRun() throws IOException {
    try (MadeUpRun run = new MadeUpRun(folder)) {
      run.add("web-1", 0, null, 1.0);
      run.add("web-2", 0, null, 2.0);
    }
  }

  @Test
  void writesIntoTheRunsFolderAndSaysWhere() {
    assertThat(report(folder)).isZero();

    Path page = folder.resolve("report.html");
    assertThat(page).content().contains("web-1", "web-2");
    assertThat(err.toString()).isEqualToIgnoringNewLines("Report: " + page);
  }

  @Test
  void writesOneKeyToAFolderThatIsNotYetThere() {
    Path page = folder.resolve("pages/web-2.html");

    assertThat(report(folder, "--only web-2 --output", page)).isZero();

    assertThat(page).content().contains("web-2").doesNotContain("web-1");
  }

  @Test
  void refusesAnUnknownKeyAMissingRunAndAPageAmongTheRecords() {
    assertThat(report(folder, "--only web-3")).isEqualTo(2);
    assertThat(report(folder.resolve("absent"))).isEqualTo(2);
    assertThat(report(folder, "--output", folder.resolve("features"))).isEqualTo(2);

    assertThat(err.toString())
        .hasLineCount(3)
        .containsSubsequence("no key 'web-3'", "does not exist", "would damage");
    assertThat(folder).isDirectoryNotContaining("glob:**.html");
  }

  private int report(Object... arguments) {
    return Main.commandLine(new ReportCommand())
        .setErr(new PrintWriter(err, true))
        .execute(Runs.words(arguments).toArray(String[]::new));
  }
}
