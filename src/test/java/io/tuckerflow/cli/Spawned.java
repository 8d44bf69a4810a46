package io.tuckerflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;

/** A process that a test has started, with its output in a file. Closing it is {@code kill -9}. */
public final class Spawned implements AutoCloseable {

  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  static final Path LAUNCHER = Path.of("tuckerflow").toAbsolutePath();

  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final Path log;

  /** Runs in the folder, which also takes the temporary files that a killed JVM leaves. */
  public Spawned(Path folder, Map<String, String> environment, List<String> command)
      throws IOException {
    log = Files.createTempFile(folder, "output", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + folder);
    builder.environment().putAll(environment);
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  /** The launcher, with arguments as for {@link Runs#words}. */
  static Spawned tuckerflow(Path folder, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(Runs.words(arguments));
    command.add(0, LAUNCHER.toString());
    return new Spawned(folder, Map.of(), command);
  }

  /** The command line on this test's own classes, which needs no build by the launcher. */
  static Spawned main(Path folder, Object... arguments) throws IOException {
    return main("-XX:TieredStopAtLevel=1", folder, arguments);
  }

  /** The same, where its numbers must equal this process's to the last bit. */
  static Spawned mainOnThisKernel(Path folder, Object... arguments) throws IOException {
    String vector = "jdk.incubator.vector";
    return ModuleLayer.boot().findModule(vector).isPresent()
        ? main("-XX:TieredStopAtLevel=1 --add-modules=" + vector, folder, arguments)
        : main(folder, arguments);
  }

  private static Spawned main(String jvm, Path folder, Object[] arguments) throws IOException {
    List<String> command = new ArrayList<>(Runs.words(JAVA, jvm, "-cp"));
    command.add(System.getProperty("java.class.path"));
    command.addAll(List.of("-Djava.io.tmpdir=" + folder, Main.class.getName()));
    command.addAll(Runs.words(arguments));
    return new Spawned(folder, Map.of(), command);
  }

  static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  long pid() {
    return process.pid();
  }

  public String output() throws IOException {
    return Files.readString(log);
  }

  /** Waits for something that this process should bring about while it lives. */
  public void await(String what, Duration pause, Callable<Boolean> condition) throws IOException {
    try {
      Awaitility.await(what)
          .atMost(PATIENCE)
          .pollInterval(pause)
          .failFast("the process has ended", () -> !process.isAlive())
          .until(condition);
    } catch (RuntimeException e) {
      throw new AssertionError("Waited in vain for " + what + ". Output:\n" + output(), e);
    }
  }

  void await(String what, Callable<Boolean> condition) throws IOException {
    await(what, Duration.ofMillis(500), condition);
  }

  /** Waits for the end, and returns the output. */
  public String awaitExit(int status) throws IOException, InterruptedException {
    assertThat(awaitExit()).as(output()).isEqualTo(status);
    return output();
  }

  /** Sends SIGTERM, which is handled as Ctrl-C is. A build in the background ignores SIGINT. */
  Spawned interrupt() {
    process.destroy();
    return this;
  }

  /** Such as STOP, which freezes it, and CONT. */
  void signal(String name) throws IOException, InterruptedException {
    execute("sh", "-c", "kill -" + name + " " + process.pid());
  }

  /** Lets it write no file beyond a size. Unlike a small disk, this needs no privilege. */
  void limitFiles(String bytes) throws IOException, InterruptedException {
    execute("prlimit", "--pid=" + process.pid(), "--fsize=" + bytes + ":");
  }

  private static void execute(String... command) throws IOException, InterruptedException {
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
  }

  void awaitOutput(String words) throws IOException {
    await("'" + words + "'", () -> output().contains(words));
  }

  /** Waits for the end, and returns the status. */
  int awaitExit() throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(output()).isTrue();
    return process.exitValue();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
