package io.tuckerflow.format;

import io.tuckerflow.format.ReadOptions.Separator;
import java.io.IOException;
import java.nio.charset.Charset;

/** A text file and all that is needed to split it into cells. */
record TableSource(InputFile file, Charset charset, Separator separator) {
  /** Opens the file so that the next row is the first to start at or after this line. */
  Rows openAt(long line) throws IOException {
    Lines lines = new Lines(file, charset);
    try {
      for (long skipped = 1; skipped < line && lines.next(); ) {
        skipped++;
      }
    } catch (IOException | RuntimeException e) {
      lines.close();
      throw e;
    }
    return new Rows(lines, separator);
  }
}
