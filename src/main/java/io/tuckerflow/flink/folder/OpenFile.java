package io.tuckerflow.flink.folder;

import java.io.IOException;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * A hidden file that was still being written at a checkpoint.
 *
 * @param path the name that it is to get
 * @param progress how far it had come, in its file system's own versioned bytes
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record OpenFile(String path, byte[] progress) {

  /** Stands for the state of Flink's file sink, which wrote here before and kept no file open. */
  static final OpenFile NONE = new OpenFile("", new byte[0]);

  /** The path as modified UTF-8 after its length, then the progress. */
  static final class Serializer implements SimpleVersionedSerializer<OpenFile> {

    /** Format version 3, set well apart from the versions of Flink's file sink. */
    private static final int VERSION = 103;

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(OpenFile file) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(512);
      out.writeUTF(file.path);
      out.write(file.progress);
      return out.getCopyOfBuffer();
    }

    @Override
    public OpenFile deserialize(int version, byte[] bytes) throws IOException {
      if (version > VERSION) {
        throw new IOException("A later release of Tuckerflow wrote this sink's state.");
      }
      if (version < VERSION) {
        return NONE;
      }
      DataInputDeserializer in = new DataInputDeserializer(bytes);
      String path = in.readUTF();
      byte[] progress = new byte[in.available()];
      in.readFully(progress);
      return new OpenFile(path, progress);
    }
  }
}
