package io.tuckerflow.flink.types;

import org.jspecify.annotations.Nullable;

/** An output record as it goes to a topic. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record KafkaMessage(byte @Nullable [] key, byte[] json) {}
