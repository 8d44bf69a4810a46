package io.tuckerflow.synthetic;

import io.tuckerflow.records.Sample;

/** An endless stream that is the same for the same seed. */
public interface SampleStream {

  /** The number of columns. */
  int width();

  /** The next sample, under this key. */
  Sample next(String key);
}
