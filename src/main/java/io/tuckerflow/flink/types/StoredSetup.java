package io.tuckerflow.flink.types;

import java.util.List;

/**
 * What a restored learner must know of the one that took the snapshot.
 *
 * @param fingerprint of the settings that shape a key's state
 * @param runningTime the milliseconds that the job has been running, over all its restarts
 * @param expireAfter the milliseconds that the timers in the snapshot were set for; 0 for none
 * @param forgotten the keys that it was told to forget, and so has forgotten once
 */
public record StoredSetup(
    byte[] fingerprint, long runningTime, long expireAfter, List<String> forgotten) {}
