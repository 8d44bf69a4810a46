package io.tuckerflow.flink.run;

import io.tuckerflow.flink.connect.FileInput;
import io.tuckerflow.flink.connect.KafkaDestination;
import io.tuckerflow.learn.Setting;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ResourceManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.jspecify.annotations.Nullable;

/**
 * The embedded cluster's settings.
 *
 * @param checkpointDir null for a temporary folder, from which nothing can resume
 * @param checkpointInterval null for the default; zero for none before the end of input
 * @param rocksDb whether state is on RocksDB, not on the heap
 * @param savepoint what to start from while {@code checkpointDir} holds nothing
 * @param overrides Flink's own options, which win over all the others
 */
public record EmbeddedSetup(
    int parallelism,
    @Nullable Path checkpointDir,
    @Nullable Duration checkpointInterval,
    boolean rocksDb,
    @Nullable Path savepoint,
    Map<String, String> overrides) {

  private static final String LOOPBACK = "127.0.0.1";

  /** Kafka's readers wait for a checkpoint; a folder gains files with each one. */
  private static final Duration TOPIC_INTERVAL = Duration.ofSeconds(1);

  private static final Duration FOLDER_INTERVAL = Duration.ofSeconds(5);

  /** With checkpoints off, Flink would take none at the end of input either. */
  private static final Duration NEVER = Duration.ofDays(10_000);

  Configuration toConfiguration(Job job, CheckpointFolder checkpoints, Consumer<String> notes) {
    Configuration flink = new Configuration();
    configureCluster(flink, checkpoints.scratch().toString());
    configureJob(flink, job);
    configureCheckpoints(flink, job, checkpoints);
    if (rocksDb) {
      configureRocksDb(flink);
    }
    flink.addAll(Configuration.fromMap(overrides));
    CommitInterval.neededBy(job.destination(), flink)
        .ifPresent(
            needed -> {
              flink.addAll(needed.toConfiguration());
              notes.accept(needed.note());
            });
    return flink;
  }

  private void configureCluster(Configuration flink, String scratch) {
    flink.set(WebOptions.TMP_DIR, scratch);
    // Flink would read these characters as the borders between several folders.
    if (!scratch.contains(",") && !scratch.contains(File.pathSeparator)) {
      flink.set(CoreOptions.TMP_DIRS, scratch);
    }
    flink.set(JobManagerOptions.ADDRESS, LOOPBACK);
    flink.set(JobManagerOptions.BIND_HOST, LOOPBACK);
    flink.set(TaskManagerOptions.HOST, LOOPBACK);
    flink.set(TaskManagerOptions.BIND_HOST, LOOPBACK);
    flink.set(RestOptions.ADDRESS, LOOPBACK);
    flink.set(RestOptions.BIND_ADDRESS, LOOPBACK);
    flink.set(RestOptions.BIND_PORT, "0");
    flink.set(TaskManagerOptions.NUM_TASK_SLOTS, parallelism);
    // Each task needs a few dozen buffers of 32 KiB, and each pair of tasks a few.
    // Flink clears them all at the start, so more would only delay it.
    MemorySize network =
        MemorySize.ofMebiBytes(4 + 4L * parallelism + (long) parallelism * parallelism / 4);
    flink.set(TaskManagerOptions.NETWORK_MEMORY_MIN, network);
    flink.set(TaskManagerOptions.NETWORK_MEMORY_MAX, network);
    // There is one job, whose requests for slots need no gathering.
    flink.set(ResourceManagerOptions.REQUIREMENTS_CHECK_DELAY, Duration.ZERO);
    // Heartbeats carry the counts for the progress bar. Within one process a missed one means only
    // that the machine was asleep.
    flink.set(HeartbeatManagerOptions.HEARTBEAT_INTERVAL, Duration.ofMillis(500));
    flink.set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, NEVER);
  }

  private void configureJob(Configuration flink, Job job) {
    flink.set(PipelineOptions.NAME, Job.NAME);
    flink.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    flink.set(PipelineOptions.GENERIC_TYPES, false);
    long delay = job.settings().get(Setting.MAX_DELAY).toMillis();
    flink.set(
        ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(Math.max(1, Math.min(100, delay / 4))));
    // Brokers come back; a full disk does not, and the user is there to be told.
    boolean filesOnly =
        job.input() instanceof FileInput && !(job.destination() instanceof KafkaDestination);
    flink.set(RestartStrategyOptions.RESTART_STRATEGY, filesOnly ? "none" : "exponential-delay");
  }

  /** As in flink-conf, which gives the reasons. */
  private static void configureRocksDb(Configuration flink) {
    flink.set(StateBackendOptions.STATE_BACKEND, "rocksdb");
    flink.set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
    flink.setString("state.backend.rocksdb.compression.per.level", "NO_COMPRESSION");
    flink.setString("state.backend.rocksdb.compaction.style", "UNIVERSAL");
    flink.setString("state.backend.rocksdb.use-bloom-filter", "true");
    // With an embedded cluster's usual 128 MiB, RocksDB spends its time on tiny flushes.
    flink.set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(512));
  }

  private void configureCheckpoints(Configuration flink, Job job, CheckpointFolder checkpoints) {
    Duration usual =
        job.destination() instanceof KafkaDestination ? TOPIC_INTERVAL : FOLDER_INTERVAL;
    Duration interval = checkpointInterval == null ? usual : checkpointInterval;
    flink.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval.isZero() ? NEVER : interval);
    flink.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, checkpoints.location());
    flink.set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, false);
    flink.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    Path latest = checkpoints.latest();
    if (latest != null) {
      flink.set(StateRecoveryOptions.SAVEPOINT_PATH, CheckpointFolder.locationOf(latest));
      flink.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM);
    } else if (savepoint != null) {
      flink.set(StateRecoveryOptions.SAVEPOINT_PATH, CheckpointFolder.locationOf(savepoint));
    }
    // The models carry over to a run that reads or writes somewhere else, such as Kafka for files.
    flink.set(StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE, true);
  }
}
