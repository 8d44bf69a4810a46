package io.tuckerflow.bench.paper;

import io.tuckerflow.cli.Main;
import io.tuckerflow.format.BasisFile;
import io.tuckerflow.format.SampleWriter;
import io.tuckerflow.linalg.Matrices;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.solve.Decomposition;
import io.tuckerflow.solve.Solver;
import io.tuckerflow.solve.Stages;
import io.tuckerflow.solve.Tensors;
import io.tuckerflow.synthetic.FactorModel;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What never forming the tensor saves in time, and how little memory streaming needs. */
public final class SolversBench {
  private static final int RANK = 5;

  /** Enough to fill the buffer of held-out samples, with the default settings. */
  private static final int WIDE_SAMPLES = 2400;

  private SolversBench() {}

  /** Prints both figures. The second needs 2 GB in the temporary folder for a while. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    implicitAgainstFormed();
    Path samples = Files.createTempFile("tuckerflow-wide", ".npy");
    Path record = Files.createTempFile("tuckerflow-wide", ".json");
    try {
      wideStream(samples, record);
    } finally {
      Files.delete(samples);
      Files.delete(record);
    }
  }

  private static void implicitAgainstFormed() {
    double[][] samples =
        Tensors.draw(new FactorModel(100, RANK, FactorModel.Factors.NIG, 0.5, 0), 500);
    Timed<Decomposition> implicit = Timed.best(4, () -> Solver.of(4, RANK).pgd(samples));
    Timed<Stages.End> explicit =
        Timed.best(
            4,
            () -> {
              Stages formed = Stages.formed(samples, 4);
              return formed.pgd(formed.hoevd(RANK));
            });
    Table.head("PGD at n 100, order 4, p 500", "Seconds", "Iterations", "Converged", "Ratio");
    Table.row(
        "implicit",
        implicit.seconds(),
        implicit.value().iterations(),
        implicit.value().converged(),
        1);
    Table.row(
        "forming the tensor and solving it",
        explicit.seconds(),
        explicit.value().iterations(),
        explicit.value().converged(),
        explicit.seconds() / implicit.seconds());
  }

  private static void wideStream(Path samples, Path record)
      throws IOException, InterruptedException {
    FactorModel model = new FactorModel(100_000, RANK, FactorModel.Factors.NIG, 0.05, 0);
    try (SampleWriter writer = SampleWriter.create(samples)) {
      for (int i = 0; i < WIDE_SAMPLES; i++) {
        writer.write(model.next("default"));
      }
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "--add-modules=jdk.incubator.vector"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("decompose", "--method=spgd", "--rank=" + RANK, "--input=" + samples));
    long start = System.nanoTime();
    int status =
        new ProcessBuilder(command)
            .redirectOutput(record.toFile())
            .redirectError(Redirect.INHERIT)
            .start()
            .waitFor();
    double seconds = Timed.secondsSince(start);
    if (status != 0) {
      throw new IllegalStateException("decompose ended with status " + status);
    }
    double error =
        Matrices.subspaceError(Vectors.transposed(BasisFile.read(record)), model.basis());
    Table.head("`spgd` at n 100,000", "File, MB", "Seconds", "Record, MB", "Subspace error");
    Table.row("-Xmx512m", Files.size(samples) / 1e6, seconds, Files.size(record) / 1e6, error);
  }
}
