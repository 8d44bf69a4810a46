package io.tuckerflow.bench;

import io.tuckerflow.bench.fleet.FleetBench;
import io.tuckerflow.bench.fleet.GrowthBench;
import io.tuckerflow.bench.fleet.HistoryBench;
import io.tuckerflow.bench.fleet.SoakBench;

/** Every figure of the performance page, one benchmark after another. */
public final class SpeedBench {

  private SpeedBench() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws Exception {
    FleetBench.main(arguments);
    StepBench.main(arguments);
    ForestBench.main(arguments);
    ReadBench.main(arguments);
    OverheadBench.main(arguments);
    StartBench.main(arguments);
    GrowthBench.main(arguments);
    HistoryBench.main(arguments);
    SoakBench.main(arguments);
    KafkaBench.main(arguments);
  }
}
