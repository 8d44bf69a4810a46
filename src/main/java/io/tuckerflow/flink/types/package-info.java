/**
 * Flink types and versioned serializers for all that crosses the network or is stored. Internal.
 */
package io.tuckerflow.flink.types;
