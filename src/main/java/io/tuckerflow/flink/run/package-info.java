/** The job of the {@code run} command, on an embedded cluster or a real one. Internal. */
package io.tuckerflow.flink.run;
