package io.tuckerflow.cli;

import io.tuckerflow.report.Evaluation;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code evaluate}: how well a run's scores rank its labelled faults. */
@Command(
    name = "evaluate",
    description = "Prints the ROC AUC and average precision of a labelled run, for each key.",
    footer = {
      "%nExample:",
      "  tuckerflow run --input metrics.csv --label fault --output out",
      "  tuckerflow evaluate out"
    })
final class EvaluateCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The --output folder of a run with --label.")
  private Path folder;

  @Option(names = "--json", description = "Prints one JSON object in place of the table.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    Evaluation evaluation = Evaluation.of(folder);
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? evaluation.json() + System.lineSeparator() : evaluation.table());
    out.flush();
    return ExitCode.OK;
  }
}
