package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Keeps the docs in step with the commands. With {@code -Ddocs.update}, rewrites the reference. */
class OptionReferenceTest {
  private static final Path PAGE = Path.of("docs", "options.md");

  private static final String INTRODUCTION =
      """
      # Options

      Every command and its options, as `tuckerflow COMMAND --help` gives them.

      - `@FILE` stands for the options in a file, one or more to a line, with `#` for comments and quotes
        around spaces. An option after it overrides the file's: `tuckerflow run @site.options --rank 6`.
      - The exit status is 0 when done, 2 for a mistake in the options or the input, and 1 otherwise.
      - Progress and summaries go to standard error.
      """;

  /** Those of Java, Maven and Flink's client, and of every command. */
  private static final Set<String> OTHERS =
      Set.of("--add-modules", "--drain", "--allow", "--help", "--version");

  private final CommandLine commands = Main.commandLine();

  @Test
  void theReferenceIsWhatTheCommandsDeclare() throws IOException {
    StringBuilder page = new StringBuilder(INTRODUCTION);
    commands.getSubcommands().values().forEach(command -> describe(command.getCommandSpec(), page));
    if (System.getProperty("docs.update") != null) {
      Files.writeString(PAGE, page);
    }
    assertThat(PAGE).as("Run this test with -Ddocs.update.").hasContent(page.toString());
  }

  @Test
  void everyOptionThatTheDocsNameExists() throws IOException {
    Set<String> known = new TreeSet<>(OTHERS);
    commands
        .getSubcommands()
        .values()
        .forEach(command -> known.addAll(command.getCommandSpec().optionsMap().keySet()));
    Pattern option = Pattern.compile("(?<![\\w-])--[a-z][a-z0-9-]*");
    try (Stream<Path> pages =
        Stream.concat(Files.list(Path.of("docs")), Stream.of(Path.of("README.md")))) {
      for (Path page : pages.filter(Files::isRegularFile).toList()) {
        assertThat(
                option
                    .matcher(Files.readString(page))
                    .results()
                    .map(MatchResult::group)
                    .filter(name -> !known.contains(name)))
            .as("unknown options in %s", page)
            .isEmpty();
      }
    }
  }

  @Test
  void everyCommandsHelpHasAnExample() {
    commands
        .getSubcommands()
        .forEach(
            (name, command) ->
                assertThat(command.getUsageMessage())
                    .containsPattern("Examples?:\\s[\\s\\S]*tuckerflow " + name));
  }

  @Test
  void completionKnowsCommandsAndOptions() {
    StringWriter script = new StringWriter();
    assertThat(commands.setOut(new PrintWriter(script)).execute("completion")).isZero();
    assertThat(script.toString())
        .contains("complete -F _complete_tuckerflow", "--alert-rate", "portfolio");
  }

  @Test
  void optionsComeFromAFileAndLaterOnesOverrideThem(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("site.options"), "# ours\n--input \"a b.csv\" --output out\n--rank 3\n");
    CommandSpec run =
        commands.parseArgs("run", "@" + file, "--rank", "6").subcommand().commandSpec();
    assertThat(run.findOption("--input").<String>getValue()).isEqualTo("a b.csv");
    assertThat(run.findOption("--rank").<String>getValue()).isEqualTo("6");
  }

  private static void describe(CommandSpec command, StringBuilder page) {
    page.append("\n## ").append(command.name()).append("\n\n");
    page.append(String.join(" ", command.usageMessage().description())).append('\n');
    var options =
        command.options().stream()
            .filter(option -> !option.usageHelp() && !option.versionHelp() && !option.hidden())
            .sorted(Comparator.comparingInt(OptionSpec::order));
    String heading = "\n| Option | Meaning |\n|---|---|\n";
    for (ArgSpec argument :
        Stream.concat(command.positionalParameters().stream(), options).toList()) {
      String name = argument instanceof OptionSpec option ? option.longestName() + " " : "";
      String usage =
          (name + (argument.typeInfo().isBoolean() ? "" : argument.paramLabel())).strip();
      String meaning =
          (argument.required() ? "Required. " : "") + String.join(" ", argument.description());
      page.append(heading)
          .append(
              "| `%s` | %s |\n".formatted(usage.replace("|", "\\|"), meaning.replace("|", "\\|")));
      heading = "";
    }
  }
}
