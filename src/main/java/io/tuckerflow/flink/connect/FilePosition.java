package io.tuckerflow.flink.connect;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * How far a file input has been read. A gzip file has no offset to seek to, so this counts records.
 *
 * @param records the samples and rejects read
 * @param digest a hash of them, by which a resumed run knows its input again
 */
record FilePosition(long records, long digest) implements SourceSplit {

  static final FilePosition START = new FilePosition(0, 0);

  @Override
  public String splitId() {
    return "input";
  }

  /** Version 1 is the two numbers, big-endian. */
  static final class Serializer implements SimpleVersionedSerializer<FilePosition> {
    private static final int VERSION = 1;

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(FilePosition position) {
      return ByteBuffer.allocate(16).putLong(position.records).putLong(position.digest).array();
    }

    @Override
    public FilePosition deserialize(int version, byte[] bytes) throws IOException {
      if (version > VERSION) {
        throw new IOException("A later release of Tuckerflow wrote this position.");
      }
      ByteBuffer buffer = ByteBuffer.wrap(bytes);
      return new FilePosition(buffer.getLong(), buffer.getLong());
    }
  }
}
