package io.tuckerflow.bench.paper;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Section 4 of the paper: tables on standard output, and plots in a folder. */
@Command(name = "tuckerflow bench paper", mixinStandardHelpOptions = true)
public final class PaperBench implements Callable<Integer> {

  private interface Experiment {
    void run(Path folder) throws IOException;
  }

  @Parameters(
      paramLabel = "NAME",
      description = "scaling, rivals, streaming, noise, rank, table or cp. Default: all.")
  private List<String> names = new ArrayList<>();

  @Option(names = "--output", paramLabel = "DIR", description = "For plots. Default: target/paper.")
  private Path folder = Path.of("target/paper");

  private PaperBench() {}

  /** Runs the experiments that are named, or all. */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.exit(new CommandLine(new PaperBench()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    Map<String, Experiment> all = new LinkedHashMap<>();
    all.put("scaling", ImplicitAgainstExplicit::run);
    all.put("rivals", unused -> Finishers.run());
    all.put("streaming", StreamingAgainstFull::run);
    all.put("noise", Robustness::toNoise);
    all.put("rank", Robustness::toRank);
    all.put("table", unused -> TuckerErrors.run());
    all.put("cp", unused -> CpErrors.run());
    if (!all.keySet().containsAll(names)) {
      System.err.println("The experiments are " + String.join(", ", all.keySet()) + ".");
      return ExitCode.USAGE;
    }
    Files.createDirectories(folder);
    for (String name : names.isEmpty() ? all.keySet() : names) {
      System.out.printf("%n## %s%n", name);
      long start = System.nanoTime();
      all.get(name).run(folder);
      System.err.println(name + " took " + Math.round(Timed.secondsSince(start)) + " s.");
    }
    return ExitCode.OK;
  }
}
