package io.tuckerflow.bench;

import io.tuckerflow.model.ModelOutput;
import io.tuckerflow.records.Alert;
import io.tuckerflow.records.Core;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Reject;

/** Counts a model's features records, and fails on a reject. */
public final class CountingOutput implements ModelOutput {
  private long records;

  /** Keeps the JIT from leaving out the work of making a record. */
  private Object last;

  public long records() {
    return records;
  }

  @Override
  public void features(Features features) {
    records++;
    last = features;
  }

  @Override
  public void core(Core core) {
    last = core;
  }

  @Override
  public void alert(Alert alert) {
    last = alert;
  }

  @Override
  public void reject(Reject reject) {
    throw new AssertionError(reject + " after " + last);
  }
}
