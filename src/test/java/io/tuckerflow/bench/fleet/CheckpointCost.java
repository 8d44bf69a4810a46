package io.tuckerflow.bench.fleet;

import io.tuckerflow.flink.LearnerTask;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.memory.MemCheckpointStreamFactory;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFinalizer;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;

/** A task's incremental checkpoints, for warm keys that have one sample between two of them. */
final class CheckpointCost {
  private static final int KEYS = 2000;
  private static final int WARM = 1500;

  /** Enough for every model to be written whole; the first release does that each time. */
  private static final int CHECKPOINTS = 520;

  private static final int CHECKPOINTS_OF_RELEASE = 16;

  private CheckpointCost() {}

  static void rows(Path work, int runs) throws Exception {
    Build release = Build.firstRelease();
    Comparison bytes = new Comparison("A checkpoint of 2,000 keys, KB", "The first release");
    Comparison time = new Comparison("Its synchronous part, ms", "The first release");
    for (int run = 0; run < runs; run++) {
      double[] ours = measure(Build.CURRENT, CHECKPOINTS, work);
      double[] theirs = measure(release, CHECKPOINTS_OF_RELEASE, work);
      bytes.add(ours[0] / 1e3, theirs[0] / 1e3);
      time.add(ours[1] / 1e6, theirs[1] / 1e6);
    }
    bytes.print();
    time.print();
  }

  private static double[] measure(Build build, int checkpoints, Path work) throws Exception {
    return build.measure(
        "-Xmx5g -Djava.io.tmpdir=" + work, CheckpointCost.class, build.folder(), KEYS, checkpoints);
  }

  /** Takes the checkout, the keys and the checkpoints. Reports one's bytes and nanoseconds. */
  public static void main(String[] arguments) throws Exception {
    int keys = Integer.parseInt(arguments[1]);
    int checkpoints = Integer.parseInt(arguments[2]);
    var backend =
        new EmbeddedRocksDBStateBackend()
            .configure(
                Configuration.fromMap(ShippedRocksDb.options(arguments[0])),
                CheckpointCost.class.getClassLoader());
    Hosts hosts = new Hosts();
    try (LearnerTask task = new LearnerTask(Settings.of(Preset.MONITOR), backend)) {
      for (int key = 0; key < keys; key++) {
        int host = key;
        task.learn(IntStream.range(0, WARM).mapToObj(tick -> hosts.sample(host, tick)).toList());
      }
      checkpoint(task, 0); // writes all that there is
      double bytes = 0;
      double nanos = 0;
      for (int id = 1; id <= checkpoints; id++) {
        for (int host = 0; host < keys; host++) {
          task.learn(List.of(hosts.sample(host, WARM + id - 1)));
        }
        Cost cost = checkpoint(task, id);
        bytes += cost.bytes;
        nanos += cost.nanos;
      }
      Build.report(bytes / checkpoints, nanos / checkpoints);
    }
  }

  private record Cost(long bytes, long nanos) {}

  private static Cost checkpoint(LearnerTask task, long id) throws Exception {
    long start = System.nanoTime();
    OperatorSnapshotFutures futures =
        task.getOperator()
            .snapshotState(
                id,
                id,
                CheckpointOptions.forCheckpointWithDefaultLocation(),
                new MemCheckpointStreamFactory(Integer.MAX_VALUE));
    long nanos = System.nanoTime() - start;
    var state = OperatorSnapshotFinalizer.create(futures).getJobManagerOwnedState();
    task.notifyOfCompletedCheckpoint(id);
    return new Cost(state.getCheckpointedSize(), nanos);
  }
}
