/** Where the job reads and writes: files, folders and Kafka topics. Internal. */
package io.tuckerflow.flink.connect;
