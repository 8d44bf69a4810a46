package io.tuckerflow.cli;

import io.tuckerflow.flink.connect.Destination;
import io.tuckerflow.flink.connect.FileInput;
import io.tuckerflow.flink.connect.FolderDestination;
import io.tuckerflow.flink.connect.Input;
import io.tuckerflow.flink.connect.KafkaAddress;
import io.tuckerflow.flink.connect.KafkaDestination;
import io.tuckerflow.flink.connect.KafkaInput;
import io.tuckerflow.flink.prometheus.PrometheusInput;
import io.tuckerflow.flink.run.ClusterRun;
import io.tuckerflow.flink.run.EmbeddedRun;
import io.tuckerflow.flink.run.EmbeddedSetup;
import io.tuckerflow.flink.run.Job;
import io.tuckerflow.flink.run.RunResult;
import io.tuckerflow.flink.status.RunSummary;
import io.tuckerflow.flink.status.TerminalWatcher;
import io.tuckerflow.flink.watch.MetricsPort;
import io.tuckerflow.format.SampleInput;
import io.tuckerflow.format.record.RunFolder;
import io.tuckerflow.http.SecretUrl;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.notify.Receiver;
import io.tuckerflow.prometheus.PrometheusAddress;
import io.tuckerflow.records.UnusableInputException;
import io.tuckerflow.terminal.Interrupts;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code run}: the Flink job. */
@Command(
    name = "run",
    description =
        "Learns a model for each key, and writes features, scores, incidents, alerts and cores.",
    footer = {
      "%nExamples:",
      "  tuckerflow run --input metrics.csv --key host --output out",
      "  tuckerflow run --input kafka://localhost:9092/metrics \\",
      "      --output kafka://localhost:9092/tuckerflow --checkpoint-dir state"
    })
final class RunCommand implements Callable<Integer> {

  private static final String EXACTLY_ONCE = "exactly-once";
  private static final String AT_LEAST_ONCE = "at-least-once";

  private static final OptionHeadings HEADINGS =
      new OptionHeadings()
          .add(
              "Input and output",
              "--input --output --overwrite --streams --roll-after --roll-size --notify")
          .add("Columns", InputOptions.COLUMNS)
          .add("Collectors' readings", InputOptions.READINGS)
          .add("File format", InputOptions.FILE_FORMAT)
          .add("Model", "--preset --season --statistic --order --rank --half-life --normalisation")
          .add("Alerts", "--alert-rate --alert-on --min-change --false-incident-every")
          .add(
              "Learning steps",
              "--phase1-steps --phase1-batch-size --phase1-step-size --phase2-steps --batch-size --step-size --running-gradient"
                  + " --average --tail --seed --initial-basis")
          .add("Cores", "--core --holdout-every --core-every --core-samples")
          .add("Keys and latency", "--expire-after --forget --max-delay")
          .add(
              "Embedded cluster",
              "--checkpoint-dir --checkpoint-interval --from-savepoint --parallelism"
                  + " --state-backend --flink-option")
          .add("Prometheus", PrometheusOptions.NAMES)
          .add("Watching a run", WatchOptions.NAMES)
          .add("Kafka", "--kafka-properties --delivery");

  private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--input",
      required = true,
      paramLabel = "FROM",
      description =
          "A file (a table, JSON Lines or .npy; also gzipped), a folder, kafka://HOSTS/TOPIC, or prometheus://HOST:PORT[/PATH].")
  private String input;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "TO",
      description = "A folder, or kafka://HOSTS/PREFIX for the topics PREFIX.features and so on.")
  private String output;

  @Option(names = "--overwrite", description = "Replace another run in the folder.")
  private boolean overwrite;

  @Mixin private final OutputOptions writing = new OutputOptions();
  @Mixin private final InputOptions reading = new InputOptions();
  @Mixin private final LearnerOptions learner = new LearnerOptions(Preset.MONITOR);

  @Option(
      names = "--forget",
      paramLabel = "KEY",
      description = "Drop this key's restored model, once, so that it starts afresh. Repeatable.")
  private List<String> forgotten = new ArrayList<>();

  @Mixin private final EmbeddedOptions embedded = new EmbeddedOptions();
  @Mixin private final PrometheusOptions prometheus = new PrometheusOptions();
  @Mixin private final WatchOptions watch = new WatchOptions();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--delivery",
      paramLabel = EXACTLY_ONCE + "|" + AT_LEAST_ONCE,
      description =
          "To Kafka. With at-least-once, records do not wait for a checkpoint, but may come twice"
              + " after a failure. Default: exactly-once.")
  private String delivery = EXACTLY_ONCE;

  @Option(names = "--verbose", description = "Show Flink's and Kafka's own logs.")
  private boolean verbose;

  private final boolean onCluster;

  /** The command on an embedded cluster. */
  RunCommand() {
    this(/* onCluster= */ false);
  }

  RunCommand(boolean onCluster) {
    this.onCluster = onCluster;
  }

  /**
   * Runs in this process as {@code tuckerflow run ARGUMENTS} would, and returns the exit status.
   */
  static int execute(PrintWriter err, String... arguments) {
    return Main.commandLine(new RunCommand()).setErr(err).execute(arguments);
  }

  /** Picocli calls this as it builds the command. */
  @Spec
  void declareIn(CommandSpec command) {
    spec = command;
    HEADINGS.showIn(command);
  }

  @Override
  public Integer call() throws Exception {
    if (verbose) {
      System.setProperty("tuckerflow.log.level", "info"); // read when the first logger is made
    }
    PrintWriter err = spec.commandLine().getErr();
    if (onCluster) {
      return submit(err);
    }
    try (MetricsPort port = watch.openPort()) {
      return runEmbedded(err, port);
    }
  }

  private int runEmbedded(PrintWriter err, @Nullable MetricsPort port) throws Exception {
    EmbeddedSetup setup = embedded.toSetup();
    Job job = job();
    if (!job.input().isBounded() && setup.checkpointDir() == null) {
      err.println("Without --checkpoint-dir, the models end with this process.");
    }
    try (Interrupts interrupts = new Interrupts()) {
      RunResult outcome;
      try (TerminalWatcher watcher =
          new TerminalWatcher(err, job.input().isBounded(), interrupts)) {
        outcome = EmbeddedRun.run(job, setup, watcher, port);
      }
      new RunSummary(job, outcome).print(err);
      // An endless input has no other way to end well.
      return outcome.stopped() && job.input().isBounded() ? interrupts.exitStatus() : ExitCode.OK;
    }
  }

  private int submit(PrintWriter err) throws Exception {
    if (embedded.areGiven()) {
      err.println(
          "This cluster takes its parallelism, checkpoints and state from its own configuration, so"
              + " the options for those are ignored.");
    }
    watch.ignorePort(err);
    Job job = ClusterRun.outlastingOutages(this::job);
    job.input().notes().forEach(err::println);
    Optional<RunResult> outcome = ClusterRun.run(job, err::println);
    outcome.ifPresent(ended -> new RunSummary(job, ended).print(err));
    return ExitCode.OK;
  }

  /**
   * Checks all that can be known before a cluster starts; the input first, so as to create nothing
   * in vain.
   */
  private Job job() throws IOException, InterruptedException {
    if (!delivery.equals(EXACTLY_ONCE) && !delivery.equals(AT_LEAST_ONCE)) {
      throw new UnusableInputException(
          "--delivery must be exactly-once or at-least-once, not '" + delivery + "'.");
    }
    if (input.isBlank() || output.isBlank()) {
      throw new UnusableInputException("--input and --output must not be empty.");
    }
    Settings settings = learner.toSettings().withTimeZone(reading.timeZone());
    SecretUrl scores = watch.scoresUrl();
    List<Receiver> receivers = writing.receivers();
    Input from = from(settings);
    warnOfIdleOptions();
    Destination to = to();
    to.warnings().forEach(spec.commandLine().getErr()::println);
    return new Job(from, settings, forgotten, to, overwrite, scores, receivers);
  }

  private void warnOfIdleOptions() {
    PrintWriter err = spec.commandLine().getErr();
    if (KafkaAddress.isMeantBy(output)) {
      if (writing.rolling().outlastsCheckpoints()) {
        err.println(
            "Warning: --roll-after and --roll-size have no use, since the output is Kafka.");
      }
      return;
    }
    if (delivery.equals(AT_LEAST_ONCE)) {
      err.println("Warning: --delivery has no use, since the output is not Kafka.");
    }
    if (kafka.areGiven() && !KafkaAddress.isMeantBy(input)) {
      err.println("Warning: --kafka-properties has no use, since neither end is Kafka.");
    }
  }

  private Input from(Settings settings) throws IOException, InterruptedException {
    if (PrometheusAddress.isMeantBy(input)) {
      return new PrometheusInput(prometheus.toPlan(input, reading.toReadOptions()));
    }
    prometheus.requireNone();
    if (KafkaAddress.isMeantBy(input)) {
      KafkaAddress address = KafkaAddress.parse("--input", input);
      return new KafkaInput(address, kafka.toProperties(), reading.toReadOptions());
    }
    FileInput file =
        new FileInput(input, SampleInput.inspect(Path.of(input), reading.toReadOptions()));
    file.requireFit(settings);
    return file;
  }

  private Destination to() throws IOException {
    if (KafkaAddress.isMeantBy(output)) {
      KafkaAddress address = KafkaAddress.parse("--output", output);
      return new KafkaDestination(
          address,
          kafka.toProperties(),
          delivery.equals(EXACTLY_ONCE),
          writing.streams(),
          /* leaveToJob= */ onCluster);
    }
    return new FolderDestination(
        output, writing.streams().orElse(RunFolder.STREAMS), writing.rolling());
  }
}
