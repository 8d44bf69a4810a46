package io.tuckerflow.portfolio;

import io.tuckerflow.records.UnusableInputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A run of days, with both ends included. */
public record Period(LocalDate first, LocalDate last) {
  private static final Pattern BOUND =
      Pattern.compile("(?<year>\\d{4})(?:[-/]?(?<month>\\d\\d)(?:[-/]?(?<day>\\d\\d))?)?");

  /** Reads an option's FROM:TO, where each end is a year, a month or a day. */
  public static Period parse(String option, String text) {
    String[] bounds = text.split(":", -1);
    try {
      if (bounds.length != 2) {
        throw new DateTimeException("not two ends");
      }
      Period period = new Period(bound(bounds[0]).first, bound(bounds[1]).last);
      if (period.last.isBefore(period.first)) {
        throw new UnusableInputException(
            option
                + " "
                + text
                + " is empty: it ends before it begins. Put the earlier date first.");
      }
      return period;
    } catch (DateTimeException e) {
      throw new UnusableInputException(
          "%s '%s' is not a period. Write FROM:TO, as in 2009:2016, 2009-01:2016-06 or 2009-01-02:2016-12-30."
              .formatted(option, text),
          e);
    }
  }

  private static Period bound(String text) {
    Matcher parts = BOUND.matcher(text.strip());
    if (!parts.matches()) {
      throw new DateTimeException("not a date");
    }
    int year = Integer.parseInt(parts.group("year"));
    if (parts.group("month") == null) {
      return new Period(LocalDate.of(year, 1, 1), LocalDate.of(year, 12, 31));
    }
    YearMonth month = YearMonth.of(year, Integer.parseInt(parts.group("month")));
    if (parts.group("day") == null) {
      return new Period(month.atDay(1), month.atEndOfMonth());
    }
    LocalDate day = month.atDay(Integer.parseInt(parts.group("day")));
    return new Period(day, day);
  }

  boolean contains(LocalDate day) {
    return !day.isBefore(first) && !day.isAfter(last);
  }

  boolean overlaps(Period other) {
    return contains(other.first) || other.contains(first);
  }

  /** The length, in which each calendar year counts as exactly 1. */
  double years() {
    return inYears(last.plusDays(1)) - inYears(first);
  }

  private static double inYears(LocalDate day) {
    return day.getYear() + (day.getDayOfYear() - 1.0) / day.lengthOfYear();
  }

  @Override
  public String toString() {
    return first + ":" + last;
  }
}
