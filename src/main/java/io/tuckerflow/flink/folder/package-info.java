/** Writes a stream to files in a folder, each record once. Internal. */
package io.tuckerflow.flink.folder;
