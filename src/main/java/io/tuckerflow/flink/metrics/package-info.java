/** What the job counts, as Flink metrics and as a run's exact totals. Internal. */
package io.tuckerflow.flink.metrics;
