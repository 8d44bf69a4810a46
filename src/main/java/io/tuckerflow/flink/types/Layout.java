package io.tuckerflow.flink.types;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The bytes of one type of value. An instance may keep buffers, so it serves one thread.
 *
 * <p>These bytes are in users' savepoints. To change them, raise {@link RecordSerializer#VERSION}
 * and keep the old layout for reading.
 */
interface Layout<T> {

  void write(T value, DataOutputView out) throws IOException;

  T read(DataInputView in) throws IOException;
}
