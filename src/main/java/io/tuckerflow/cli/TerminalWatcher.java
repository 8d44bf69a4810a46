package io.tuckerflow.cli;

import io.tuckerflow.flink.metrics.Count;
import io.tuckerflow.flink.metrics.Totals;
import io.tuckerflow.flink.run.Watcher;
import java.io.PrintWriter;
import java.util.Locale;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows a run's notes, and on a terminal a line of progress that is gone when the run ends. */
final class TerminalWatcher implements Watcher, AutoCloseable {

  /** Set by the launcher if standard error is a terminal, which may give its width as 0. */
  private static final String WIDTH = "tuckerflow.terminal.width";

  private static final String CLEAR_LINE = "\r\u001b[K";
  private static final int STEPS = 1000;

  /** Room for the terminal's "^C", which would otherwise wrap the line. */
  private static final int MARGIN = 3;

  private final PrintWriter err;
  private final Interrupts interrupts;
  private final boolean hasEnd;
  private final int width;
  private @Nullable ProgressBar bar;

  TerminalWatcher(PrintWriter err, boolean hasEnd, Interrupts interrupts) {
    this.err = err;
    this.hasEnd = hasEnd;
    this.interrupts = interrupts;
    int given = Integer.getInteger(WIDTH, -1);
    this.width = (given == 0 ? 80 : given) - MARGIN;
  }

  @Override
  public void note(String sentence) {
    draw("");
    err.println(sentence);
  }

  @Override
  public void progress(Totals totals) {
    if (width < 0) {
      return;
    }
    String counts =
        String.format(
            Locale.ROOT,
            "%,d samples, %,d alerts, %,d rejects",
            totals.of(Count.SAMPLES),
            totals.of(Count.ALERTS),
            totals.rejected());
    if (!hasEnd || totals.progress() == 0) {
      draw(counts);
      return;
    }
    if (bar == null) {
      bar = newBar();
    }
    bar.stepTo((long) (STEPS * totals.progress())).setExtraMessage(counts);
  }

  @Override
  public boolean wantsStop() {
    return interrupts.haveArrived();
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
    draw("");
  }

  private ProgressBar newBar() {
    return new ProgressBarBuilder()
        .setInitialMax(STEPS)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(250)
        .setConsumer(new Line())
        .build();
  }

  private void draw(String line) {
    if (width > 0) {
      err.print(CLEAR_LINE + line.substring(0, Math.min(line.length(), width)));
      err.flush();
    }
  }

  /** The library's own consumer would probe the terminal, and leave the bar standing. */
  private final class Line implements ProgressBarConsumer {
    @Override
    public int getMaxRenderedLength() {
      return width;
    }

    @Override
    public void accept(String rendered) {
      draw(rendered.replaceFirst(" +\\d+/" + STEPS, "")); // the steps mean nothing to a user
    }

    @Override
    public void close() {}
  }
}
