package io.tuckerflow.format;

import io.tuckerflow.records.Origin;
import io.tuckerflow.records.Reject;
import io.tuckerflow.records.Reject.Reason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ends the decoding of one record. It has no stack trace, so a file of bad rows is still quick. */
final class BadRecord extends Exception {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  BadRecord(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  static BadRecord notANumber(String column, String cell) {
    return new BadRecord(
        Reason.NOT_A_NUMBER,
        "column "
            + Words.quote(column)
            + " holds "
            + Words.quote(cell)
            + ", which is not a number (see --missing and --ignore)");
  }

  static BadRecord infinite(String column) {
    return new BadRecord(Reason.NOT_FINITE, "column " + Words.quote(column) + " is infinite");
  }

  static BadRecord notATime(String cell) {
    boolean readableOtherwise = CellKind.of(cell, new MissingValues(List.of())) == CellKind.DATE;
    return new BadRecord(
        Reason.BAD_TIME,
        Words.quote(cell)
            + " cannot be read as a time"
            + (readableOtherwise ? " (see --date-order and --time-zone)" : ""));
  }

  /** Returns a key or a label that is within its limit. */
  static String checkLength(String what, String text) throws BadRecord {
    if (text.length() > Limits.NAME_LENGTH) {
      throw new BadRecord(
          Reason.TOO_LARGE, "the " + what + " is over " + Limits.NAME_LENGTH + " characters long");
    }
    return text;
  }

  Reason reason() {
    return reason;
  }

  Reject toReject(Origin origin, @Nullable String key, String text) {
    return new Reject(origin, key, reason, String.valueOf(getMessage()), text);
  }
}
