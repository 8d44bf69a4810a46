package io.tuckerflow.flink.run;

import java.util.concurrent.Executor;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.checkpoint.CheckpointRecoveryFactory;
import org.apache.flink.runtime.checkpoint.CheckpointsCleaner;
import org.apache.flink.runtime.checkpoint.CompletedCheckpointStore;
import org.apache.flink.runtime.checkpoint.StandaloneCheckpointRecoveryFactory;
import org.apache.flink.runtime.checkpoint.StandaloneCompletedCheckpointStore;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;
import org.apache.flink.runtime.highavailability.nonha.embedded.EmbeddedHaServices;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.state.SharedStateRegistryFactory;

/**
 * A cluster within this process that keeps the last checkpoint of a finished job.
 *
 * <p>Flink deletes that one whatever the retention setting. The same command would then start over
 * and double every record; and a "finished" marker could be lost to a crash just before it is
 * written. With the checkpoint kept, a finished run is merely one that resumes at its end.
 */
final class RetainingCluster extends MiniCluster {

  RetainingCluster(Configuration configuration) {
    super(
        new MiniClusterConfiguration.Builder()
            .setConfiguration(configuration)
            .setNumSlotsPerTaskManager(configuration.get(TaskManagerOptions.NUM_TASK_SLOTS))
            .build());
  }

  @Override
  protected HighAvailabilityServices createHighAvailabilityServices(
      Configuration configuration, Executor executor) {
    return new EmbeddedHaServices(executor) {
      @Override
      public CheckpointRecoveryFactory getCheckpointRecoveryFactory() {
        return new Stores();
      }
    };
  }

  private static final class Stores extends StandaloneCheckpointRecoveryFactory {
    @Override
    public CompletedCheckpointStore createRecoveredCompletedCheckpointStore(
        JobID job,
        int retained,
        SharedStateRegistryFactory registries,
        Executor io,
        RecoveryClaimMode claimMode) {
      return new StandaloneCompletedCheckpointStore(retained, registries, io, claimMode) {
        @Override
        public void shutdown(JobStatus status, CheckpointsCleaner cleaner) throws Exception {
          super.shutdown(status == JobStatus.FINISHED ? JobStatus.CANCELED : status, cleaner);
        }
      };
    }
  }
}
