package io.tuckerflow.bench.fleet;

import io.tuckerflow.cli.Spawned;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A checkout of Tuckerflow.
 *
 * @param ahead what precedes this process's class path, for a class of the benchmarks to run on it
 */
record Build(Path folder, String ahead) {
  static final Build CURRENT = new Build(Path.of("").toAbsolutePath(), "");

  private static final String FIRST_RELEASE = "7f3c7d2";
  private static final String RESULT = "Result: ";

  /** Takes it from the repository's history, and builds it in {@code target}. */
  static Build firstRelease() throws IOException, InterruptedException {
    Path folder = CURRENT.folder.resolve("target/release-" + FIRST_RELEASE);
    if (!Files.exists(folder.resolve("tuckerflow"))) {
      Path archive = Files.createDirectories(folder).resolve("source.tar");
      execute(List.of("git", "archive", "--output=" + archive, FIRST_RELEASE));
      execute(List.of("tar", "-xf", archive.toString(), "-C", folder.toString()));
    }
    execute(List.of(folder.resolve("tuckerflow").toString(), "--version"));
    try (Stream<Path> files = Files.walk(folder.resolve("target/launcher"))) {
      Path jar = files.filter(file -> file.endsWith("tuckerflow.jar")).findAny().orElseThrow();
      return new Build(folder, jar + File.pathSeparator);
    }
  }

  /** The seconds that a command takes through the launcher. */
  double time(List<String> arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(arguments);
    command.add(0, folder.resolve("tuckerflow").toString());
    long start = System.nanoTime();
    execute(command);
    return (System.nanoTime() - start) / 1e9;
  }

  /** The command for a class of the benchmarks on this build, with flags for its JVM. */
  List<String> java(String flags, Class<?> main, Object... arguments) {
    String usual =
        "--add-modules=jdk.incubator.vector --add-opens=java.base/java.util=ALL-UNNAMED ";
    List<String> command = new ArrayList<>(List.of((usual + flags).split(" ")));
    command.add(0, Spawned.JAVA.toString());
    command.addAll(List.of("-cp", ahead + System.getProperty("java.class.path"), main.getName()));
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    return command;
  }

  /** Runs such a class, and returns what it gave to {@link #report}. */
  double[] measure(String flags, Class<?> main, Object... arguments)
      throws IOException, InterruptedException {
    String output = execute(java(flags, main, arguments));
    String line = output.lines().filter(each -> each.startsWith(RESULT)).findAny().orElseThrow();
    return Stream.of(line.substring(RESULT.length()).split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  static void report(double... figures) {
    System.out.println(
        RESULT + String.join(" ", Arrays.stream(figures).mapToObj(Double::toString).toList()));
  }

  private static String execute(List<String> command) throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().remove("TUCKERFLOW_CLASSPATH");
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new AssertionError(command.get(0) + " failed:\n" + output);
    }
    return output;
  }
}
