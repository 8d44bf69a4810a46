/**
 * The learner as a part of a Flink job. {@link io.tuckerflow.flink.Tuckerflow} is public API; the
 * packages below this one are internal.
 */
package io.tuckerflow.flink;
