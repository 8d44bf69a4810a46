package io.tuckerflow.bench.fleet;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.configuration.GlobalConfiguration;

/** RocksDB as a checkout's {@code flink-conf} sets it up, with a slot's share of memory. */
final class ShippedRocksDb {

  private ShippedRocksDb() {}

  static Map<String, String> options(String checkout) {
    Map<String, String> options =
        new HashMap<>(
            GlobalConfiguration.loadConfiguration(Path.of(checkout, "flink-conf").toString())
                .toMap());
    options.keySet().removeIf(key -> !key.startsWith("state.backend."));
    options.put("execution.checkpointing.incremental", "true");
    options.put("state.backend.rocksdb.memory.fixed-per-slot", "512mb");
    return options;
  }
}
