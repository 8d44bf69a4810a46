package io.tuckerflow.flink.run;

import io.tuckerflow.flink.connect.KafkaDestination;
import io.tuckerflow.flink.metrics.Totals;
import io.tuckerflow.records.UnusableInputException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.DetachedJobExecutionResult;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Submits a job to the cluster whose client called it. It needs to set no option of Flink's, since
 * managed services forbid that. Nor does it change the output before the job runs: Flink also calls
 * it to show a plan, and again after a job manager fails, and a submission may be refused.
 */
public final class ClusterRun {

  private static final Logger LOG = LoggerFactory.getLogger(ClusterRun.class);

  /** The main classes of standalone, Kubernetes and YARN job managers that run one job. */
  private static final Pattern APPLICATION = Pattern.compile("\\S+ApplicationClusterEntry[Pp]oint");

  private static final Duration RETRY_PAUSE = Duration.ofSeconds(5);

  private ClusterRun() {}

  /**
   * Makes the job, which asks its servers. In application mode this waits while one is away, since
   * a failure would end the job manager, along with a job that it has just recovered.
   */
  public static Job outlastingOutages(Callable<Job> checkedJob) throws Exception {
    while (true) {
      try {
        return checkedJob.call();
      } catch (UnusableInputException e) {
        if (!isApplicationMode() || !(e.getCause() instanceof ConnectException)) {
          throw e;
        }
        LOG.warn("{} Trying again in {} s.", e.getMessage(), RETRY_PAUSE.toSeconds());
        Thread.sleep(RETRY_PAUSE.toMillis());
      }
    }
  }

  /** Returns how the job ended, unless the client is detached and does not wait for that. */
  public static Optional<RunResult> run(Job job, Consumer<String> notes) throws Exception {
    StreamExecutionEnvironment flink = StreamExecutionEnvironment.getExecutionEnvironment();
    ReadableConfig configuration = flink.getConfiguration();
    boolean commits =
        !(job.destination() instanceof KafkaDestination topics) || topics.isExactlyOnce();
    if (commits
        && !job.input().isBounded()
        && !flink.getCheckpointConfig().isCheckpointingEnabled()) {
      throw new UnusableInputException(
          "Output is committed at checkpoints, and this cluster takes none. Set"
              + " execution.checkpointing.interval, as flink-conf/config.yaml does.");
    }
    if (flink.getCheckpointConfig().isCheckpointingEnabled()) {
      CommitInterval.neededBy(job.destination(), configuration)
          .ifPresent(needed -> commitInTime(needed, flink, notes));
    }
    boolean fromSavepoint =
        configuration.getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent();
    RunLog log = RunLog.of(job);
    // This check only makes a refusal prompt; the job's own decides.
    RunLog.Start start = fromSavepoint ? RunLog.Start.CHOSEN_STATE : RunLog.Start.AFRESH;
    String newId = UUID.randomUUID().toString();
    String runId =
        !fromSavepoint && mayBeRecovered(configuration) ? newId : log.check(newId, start);
    FolderClaim claim =
        FolderRun.of(job).map(run -> new FolderClaim(run, runId, fromSavepoint)).orElse(null);
    JobExecutionResult result = flink.execute(job.toGraph(flink, runId, claim));
    if (result instanceof DetachedJobExecutionResult) {
      return Optional.empty();
    }
    Totals totals = new Totals(result.getAllAccumulatorResults());
    Duration time = Duration.ofMillis(result.getNetRuntime());
    RunResult outcome = new RunResult(totals, time, !job.input().isBounded(), null);
    log.end(outcome);
    return Optional.of(outcome);
  }

  private static void commitInTime(
      CommitInterval needed, StreamExecutionEnvironment flink, Consumer<String> notes) {
    if (flink.getConfiguration().get(DeploymentOptions.PROGRAM_CONFIG_ENABLED)) {
      flink.configure(needed.toConfiguration());
      notes.accept(needed.note());
    } else {
      notes.accept("Warning: " + needed.advice());
    }
  }

  /** In application mode with high availability, each new leader runs this code again. */
  private static boolean mayBeRecovered(ReadableConfig configuration) {
    return isApplicationMode()
        && !configuration.get(HighAvailabilityOptions.HA_MODE).equalsIgnoreCase("none");
  }

  /** Flink's configuration does not tell this from a jar that is run through the REST API. */
  private static boolean isApplicationMode() {
    return APPLICATION.matcher(System.getProperty("sun.java.command", "")).lookingAt();
  }
}
