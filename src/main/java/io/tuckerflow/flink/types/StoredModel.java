package io.tuckerflow.flink.types;

/**
 * A key's state. It never changes, so the heap backend can snapshot it without a copy.
 *
 * @param lastSeen when its last sample was accepted, in milliseconds that the job has been running
 * @param finished whether its core for the end of input is out, with no sample since
 * @param model the bytes of its {@code KeyModel}, which carry a version of their own
 */
public record StoredModel(long lastSeen, boolean finished, byte[] model) {}
