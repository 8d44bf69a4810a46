package io.tuckerflow.flink.types;

import io.tuckerflow.records.Sample;
import java.util.List;

/**
 * Consecutive samples of one key.
 *
 * @param timestamps each sample's timestamp in Flink, or {@link Long#MIN_VALUE} for none
 */
public record Window(String key, List<Sample> samples, long[] timestamps) {}
