package io.tuckerflow.flink;

import io.tuckerflow.model.KeyModel;
import io.tuckerflow.records.Sample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;

/**
 * A task's models: the recently used ones live, in front of a {@link ModelStore}.
 *
 * <p>A model takes up to hundreds of kilobytes, far too much to read and write for each window. So
 * it is saved only when it leaves the cache or a snapshot is due, and only if it has changed. Any
 * method here may move the backend's current key.
 */
final class ModelCache {
  private final ModelStore store;
  private final Map<String, LiveModel> live =
      new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
  private final long budget;
  private final Counter loads;
  private long bytes;

  ModelCache(ModelStore store, long budget, MetricGroup metrics) {
    this.store = store;
    this.budget = budget;
    this.loads = metrics.counter("modelLoads");
    metrics.gauge("cachedModels", live::size);
    metrics.gauge("cachedBytes", () -> bytes);
  }

  /** The key's model, or null if it has none. Follow a change to it with {@link #took}. */
  @Nullable LiveModel get(String key) throws Exception {
    LiveModel entry = live.get(key);
    if (entry == null) {
      makeRoom();
      entry = store.load(key);
      if (entry != null) {
        loads.inc();
        hold(key, entry);
      }
    }
    return entry;
  }

  /** Takes in a new model. */
  void add(String key, LiveModel entry) {
    store.reserve(key, entry);
    hold(key, entry);
  }

  private void hold(String key, LiveModel entry) {
    live.put(key, entry);
    bytes += entry.bytes();
  }

  /**
   * Notes that a model of the cache has taken some samples. If there is no room, it leaves again
   * unless another has been idle for longer than it was: keys that take turns would otherwise each
   * be gone just before their turn.
   */
  void took(
      String key, LiveModel entry, List<Sample> samples, long runningTime, boolean requiresWhole)
      throws Exception {
    boolean idledLongest = entry.lastSeen < live.values().iterator().next().lastSeen;
    bytes -= entry.bytes();
    if (requiresWhole) {
      entry.requireWhole();
    }
    entry.took(samples, runningTime);
    bytes += entry.bytes();
    if (bytes > budget && idledLongest) {
      evict(key);
    }
    makeRoom();
  }

  private void makeRoom() throws Exception {
    while (bytes > budget && live.size() > 1) {
      evict(live.keySet().iterator().next());
    }
  }

  private void evict(String key) throws Exception {
    LiveModel entry = Objects.requireNonNull(live.remove(key));
    bytes -= entry.bytes();
    if (entry.isCheaperWhole()) {
      entry.requireWhole();
    }
    store.save(key, entry);
  }

  /** Brings the state up to date. */
  void flush() throws Exception {
    bytes = 0;
    for (Map.Entry<String, LiveModel> entry : live.entrySet()) {
      store.save(entry.getKey(), entry.getValue());
      bytes += entry.getValue().bytes();
    }
  }

  /** Every key that has a model, in order. */
  List<String> keys() throws Exception {
    flush();
    return store.keys();
  }

  /**
   * Marks a key of {@link #keys} as finished and returns its model; null if it was finished before,
   * as after a restore from a job's last checkpoint.
   */
  @Nullable LiveModel finish(String key) throws Exception {
    LiveModel entry = store.isFinished(key) ? null : get(key);
    if (entry == null) {
      return null;
    }
    store.saveWhole(key, entry, /* finished= */ true);
    return entry;
  }

  /** When the key's last sample was accepted; empty if it has no model. */
  OptionalLong lastSeen(String key) throws Exception {
    LiveModel entry = live.get(key);
    return entry != null ? OptionalLong.of(entry.lastSeen) : store.lastSeen(key);
  }

  /** Drops a key's model and returns it; null if it has none, or is not this task's. */
  @Nullable KeyModel remove(String key) throws Exception {
    LiveModel entry = store.owns(key) ? get(key) : null;
    if (entry == null) {
      return null;
    }
    live.remove(key);
    bytes -= entry.bytes();
    store.remove(key, entry);
    return entry.model;
  }
}
