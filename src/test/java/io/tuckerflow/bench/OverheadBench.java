package io.tuckerflow.bench;

/** What the learner, RocksDB and checkpoints each cost, with 100 busy keys of 38 columns. */
public final class OverheadBench {

  private OverheadBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    GeneratedJob job = GeneratedJob.of(2_000_000, 100);
    GeneratedJob checkpointed = job.with("execution.checkpointing.interval", "1 s");
    GeneratedJob rocksDb =
        checkpointed
            .with("state.backend.type", "rocksdb")
            .with("execution.checkpointing.incremental", "true");
    double[] rates = Rounds.medians(3, job::idleRate, job::rate, checkpointed::rate, rocksDb::rate);
    System.out.println("| What | Samples a second | Against | Samples a second | Ratio |");
    Rounds.printRates("The job", rates[1], "a learner that does nothing", rates[0]);
    Rounds.printRates("Checkpoints every second", rates[2], "none", rates[1]);
    Rounds.printRates("RocksDB, with those checkpoints", rates[3], "the heap backend", rates[2]);
  }
}
