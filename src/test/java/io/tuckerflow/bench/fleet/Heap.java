package io.tuckerflow.bench.fleet;

import java.lang.management.ManagementFactory;

/** This process's heap. */
final class Heap {

  private Heap() {}

  /** The bytes that are left after a collection. */
  static long inUse() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
