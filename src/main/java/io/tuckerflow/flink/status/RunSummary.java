package io.tuckerflow.flink.status;

import io.tuckerflow.flink.connect.FolderDestination;
import io.tuckerflow.flink.metrics.Count;
import io.tuckerflow.flink.metrics.Totals;
import io.tuckerflow.flink.run.Job;
import io.tuckerflow.flink.run.RunResult;
import io.tuckerflow.format.io.MessageText;
import io.tuckerflow.records.UnusableInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.stream.Collectors;

/** The few lines that a run ends with. */
public record RunSummary(Job job, RunResult outcome) {

  /**
   * Prints them.
   *
   * @throws UnusableInputException if the input broke off, or had no usable record
   * @throws UncheckedIOException if this job has lost anything
   */
  public void print(PrintWriter err) {
    Totals totals = outcome.totals();
    if (totals.of(Count.SAMPLES) == 0 && !outcome.stopped()) {
      requireNoLoss();
      throw new UnusableInputException(totals.brokenOff().orElseGet(this::whyNothingIsUsable));
    }
    err.println(
        MessageText.count(totals.of(Count.SAMPLES), "sample")
            + " of "
            + MessageText.count(totals.of(Count.KEYS), "key")
            + ": "
            + MessageText.count(totals.of(Count.INCIDENTS), "incident")
            + ", "
            + MessageText.count(totals.of(Count.ALERTS), "alert")
            + ", "
            + MessageText.count(totals.of(Count.CORES), "core")
            + ", "
            + MessageText.count(totals.rejected(), "reject")
            + (totals.rejected() == 0 ? "." : " (" + reasons() + ")."));
    totals
        .exampleReject()
        .ifPresent(reject -> err.println("  Such as " + MessageText.oneLine(reject)));
    mentionOddities(err);
    if (!job.receivers().isEmpty()) {
      err.println(notifications());
      mention(err, Count.PAST_INCIDENTS, "incident", "had ended long before, so nobody was told");
    }
    err.println(speed());
    err.println("Output: " + job.destination().name());
    if (outcome.savepoint() != null) {
      err.println("Stopped. The same command resumes from " + outcome.savepoint());
      if (job.destination() instanceof FolderDestination folder
          && folder.rolling().outlastsCheckpoints()) {
        err.println("The newest records stay in hidden files until then.");
      }
    } else if (outcome.stopped() && job.input().isBounded()) {
      err.println("Stopped before the end of input. With --checkpoint-dir, a run can resume.");
    }
    requireNoLoss();
    if (totals.brokenOff().isPresent()) {
      throw new UnusableInputException(totals.brokenOff().get());
    }
  }

  private void mentionOddities(PrintWriter err) {
    mention(
        err,
        Count.SKIPPED_STEPS,
        "step",
        "overflowed and changed nothing; --preset moments copes with any unit");
    mention(
        err,
        Count.TIMES_NOT_INCREASING,
        "sample",
        "came no later than the one before; the order of arrival counts");
    mention(
        err,
        Count.UNKNOWN_COLUMNS,
        "sample",
        "had a column that is new to the key, which was left out");
    mention(err, Count.DUPLICATE_READINGS, "reading", "came again, and counted once");
    mention(err, Count.TOMBSTONES, "tombstone", "had no value to read");
    mention(err, Count.LOST_MESSAGES, "message", "of the input had been deleted unread");
    mention(err, Count.LOST_RECORDS, "record", "of the output did not reach Kafka");
    mention(err, Count.EXPIRED_KEYS, "key", "expired");
    mention(err, Count.WRITTEN_SCORES, "score", "went to " + job.scores());
    mention(err, Count.DROPPED_SCORES, "score", "did not reach " + job.scores());
  }

  private void requireNoLoss() {
    long messages = outcome.totals().ofThisJob(Count.LOST_MESSAGES);
    long records = outcome.totals().ofThisJob(Count.LOST_RECORDS);
    if (messages + records > 0) {
      throw new UncheckedIOException(
          new IOException(
              "The output is incomplete: this run lost %s of input and %s of output. Its log says where."
                  .formatted(
                      MessageText.count(messages, "message"),
                      MessageText.count(records, "record"))));
    }
  }

  private String whyNothingIsUsable() {
    Totals totals = outcome.totals();
    if (totals.rejected() == 0) {
      return job.input().name() + " holds no sample.";
    }
    return "No record of "
        + job.input().name()
        + " is usable ("
        + reasons()
        + ")"
        + (job.destination().streams().contains("rejects")
            ? "; see the rejects in " + job.destination().name()
            : "")
        + "."
        + totals
            .exampleReject()
            .map(reject -> "\nSuch as " + MessageText.oneLine(reject))
            .orElse("");
  }

  private String reasons() {
    return outcome.totals().rejects().entrySet().stream()
        .map(count -> String.format(Locale.ROOT, "%s %,d", count.getKey().code(), count.getValue()))
        .collect(Collectors.joining(", "));
  }

  private String notifications() {
    Totals totals = outcome.totals();
    long delivered = totals.of(Count.DELIVERED_NOTIFICATIONS);
    long dropped = totals.of(Count.DROPPED_NOTIFICATIONS);
    long waiting = totals.of(Count.NOTIFICATIONS) - delivered - dropped;
    return MessageText.count(delivered, "notification")
        + " delivered"
        + (dropped == 0 ? "" : String.format(Locale.ROOT, ", %,d dropped", dropped))
        + (waiting == 0
            ? "."
            : String.format(
                Locale.ROOT,
                ", %,d not delivered. A run that resumes from a checkpoint tries again.",
                waiting));
  }

  private String speed() {
    Totals totals = outcome.totals();
    if (totals.newSamples() == 0) {
      return "There was nothing new to read.";
    }
    double seconds = Math.max(1, outcome.time().toMillis()) / 1000.0;
    boolean resumed = totals.newSamples() < totals.of(Count.SAMPLES);
    return String.format(
        Locale.ROOT,
        "%s %.1f s: %s a second, on the %s kernel.",
        resumed
            ? "The last " + MessageText.count(totals.newSamples(), "sample") + " took"
            : "That took",
        seconds,
        MessageText.count(Math.round(totals.newSamples() / seconds), "sample"),
        totals.kernel().orElse("scalar"));
  }

  private void mention(PrintWriter err, Count count, String noun, String what) {
    long number = outcome.totals().of(count);
    if (number > 0) {
      err.println("  " + MessageText.count(number, noun) + " " + what + ".");
    }
  }
}
