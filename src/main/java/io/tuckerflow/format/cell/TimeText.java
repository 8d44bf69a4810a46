package io.tuckerflow.format.cell;

import io.tuckerflow.format.decode.ReadOptions;
import io.tuckerflow.format.decode.ReadOptions.DateOrder;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times as people and programs write them. Whatever is no time gives null. */
public final class TimeText {
  private static final int LONGEST = 80;
  private static final long LAST_SECOND = 253_402_300_799L; // The end of the year 9999.
  private static final Instant EARLIEST_EPOCH = Instant.parse("1980-01-01T00:00:00Z");
  private static final Instant LATEST_EPOCH = Instant.parse("2100-01-01T00:00:00Z");

  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,19}([.,]\\d{1,20})?([eE]\\+?\\d\\d?)?");
  private static final Pattern COMPACT =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)[T_ -]?(\\d\\d)(\\d\\d)(\\d\\d)?(\\.\\d+)?(Z|[-+]\\d{4})?");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|[ T_]|(?<=/\\d{4}):|(?<=\\d{4}-\\d\\d-\\d\\d)-)(?<hour>\\d\\d?)"
              + "(?::|(?<=[ T_]\\d\\d)[.-](?=\\d\\d[.-]\\d\\d(?!\\d)))"
              // One digit will do only where no ratio such as 16:9 can be meant.
              + "(?<minute>\\d\\d|\\d(?=:\\d)|(?<=\\d[ T]\\d\\d?:)\\d)"
              + "(?:[:.-](?<second>\\d\\d|(?<=:)\\d)(?:[.,:](?<fraction>\\d+))?)?(?: ?(?<half>[AaPp])\\.?[Mm]\\.?)?"
              + " ?(?:(?:UTC|GMT)?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)(?: ?[A-Z]{3,5}| ?\\(.*\\)|\\[.*])?"
              + "|(?<zone>Z|[A-Z]{3,4}))?(?<year> \\d{4})?$");
  private static final Pattern DATE = Pattern.compile("[\\p{Alnum} ,./@年月日-]+");
  private static final Pattern GROUPED = Pattern.compile("\\d,\\d");
  private static final Pattern DATE_PART = Pattern.compile("(\\d+)(?:st|nd|rd|th)?|[a-z]+");

  /** Only abbreviations with one common meaning; CST and IST have several. */
  private static final Map<String, Integer> ZONE_HOURS =
      Map.ofEntries(
          Map.entry("Z", 0),
          Map.entry("UTC", 0),
          Map.entry("GMT", 0),
          Map.entry("CET", 1),
          Map.entry("CEST", 2),
          Map.entry("EET", 2),
          Map.entry("EEST", 3),
          Map.entry("JST", 9),
          Map.entry("EST", -5),
          Map.entry("EDT", -4),
          Map.entry("CDT", -5),
          Map.entry("MST", -7),
          Map.entry("MDT", -6),
          Map.entry("PST", -8),
          Map.entry("PDT", -7));

  private TimeText() {}

  /**
   * Reads a written time or an epoch number, for input that has no column to learn the form from.
   */
  public static @Nullable Instant any(String text, ReadOptions options) {
    // A time of day has a colon and a number has none, which spares most times a pattern.
    boolean number = text.indexOf(':') < 0 && isNumber(text);
    return number ? sinceEpoch(text) : written(text, options.dateOrder(), options.timeZone());
  }

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** Reads seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by size. */
  public static @Nullable Instant epoch(String text) {
    return isNumber(text) ? sinceEpoch(text) : null;
  }

  private static @Nullable Instant sinceEpoch(String text) {
    BigDecimal number = decimal(text);
    int digits = number.precision() - number.scale();
    return ofSeconds(
        number.movePointLeft(digits <= 11 ? 0 : digits <= 14 ? 3 : digits <= 17 ? 6 : 9));
  }

  /** Whether a number, taken as a count since 1970, lies in the years in which data is recorded. */
  public static boolean isRecentEpoch(String text) {
    Instant time = epoch(text);
    return time != null && time.isAfter(EARLIEST_EPOCH) && time.isBefore(LATEST_EPOCH);
  }

  /** The value of a text that {@link #isNumber}. */
  public static BigDecimal decimal(String text) {
    return new BigDecimal(text.replace(',', '.'));
  }

  public static @Nullable Instant ofSeconds(BigDecimal seconds) {
    if (Math.abs(seconds.doubleValue()) > LAST_SECOND) {
      return null;
    }
    long whole = seconds.longValue();
    return Instant.ofEpochSecond(
        whole, seconds.subtract(BigDecimal.valueOf(whole)).movePointRight(9).longValue());
  }

  /** Whether the text is a time of day and no more. */
  public static boolean isClock(String text) {
    return text.length() <= LONGEST && CLOCK.matcher(" " + text).matches();
  }

  /**
   * Reads a date with or without a time of day.
   *
   * @param order null to accept only dates that can be read in one way
   * @param zone for a time that states none
   */
  public static @Nullable Instant written(String text, @Nullable DateOrder order, ZoneId zone) {
    try {
      Instant iso = iso(text, zone);
      return iso != null || text.length() > LONGEST ? iso : anyForm(text, order, zone);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The commonest form, 2024-03-01T12:00:00.123Z, without the cost of a pattern. */
  private static @Nullable Instant iso(String text, ZoneId zone) {
    String form = "0000-00-00T00:00:00.000000000";
    boolean utc = text.endsWith("Z");
    int length = text.length() - (utc ? 1 : 0);
    if (length < 19 || length > form.length()) {
      return null;
    }
    int[] fields = new int[7];
    int field = 0;
    for (int i = 0; i < form.length(); i++) {
      char c = i < length ? text.charAt(i) : form.charAt(i);
      if (form.charAt(i) == '0' && c >= '0' && c <= '9') {
        fields[field] = 10 * fields[field] + c - '0';
      } else if (c == form.charAt(i) || (i == 10 && c == ' ')) {
        field++;
      } else {
        return null;
      }
    }
    if (fields[3] == 24 || fields[5] == 60) {
      return null;
    }
    return LocalDateTime.of(
            fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6])
        .atZone(utc ? ZoneOffset.UTC : zone)
        .toInstant();
  }

  private static @Nullable Instant anyForm(String cell, @Nullable DateOrder order, ZoneId zone) {
    String text = cell.replace('\u202f', ' ').replace('\u00a0', ' ');
    Matcher compact = COMPACT.matcher(text);
    if (compact.matches()) {
      text =
          compact.replaceFirst(
              compact.group(6) == null ? "$1-$2-$3 $4:$5$8" : "$1-$2-$3 $4:$5:$6$7$8");
    }
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find()) {
      LocalDate date = date(text, order);
      return date == null ? null : date.atStartOfDay(zone).toInstant();
    }
    String year = clock.group("year") == null ? "" : clock.group("year");
    LocalDate date = date(text.substring(0, clock.start()) + year, order);
    return date == null ? null : at(date, clock).atZone(zone(clock, zone)).toInstant();
  }

  private static LocalDateTime at(LocalDate date, Matcher clock) {
    int hour = Integer.parseInt(clock.group("hour"));
    int minute = Integer.parseInt(clock.group("minute"));
    int second = clock.group("second") == null ? 0 : Integer.parseInt(clock.group("second"));
    String fraction = clock.group("fraction") == null ? "" : clock.group("fraction");
    int nanos = Integer.parseInt((fraction + "000000000").substring(0, 9));
    if (clock.group("half") != null && hour <= 12) {
      hour = hour % 12 + (clock.group("half").equalsIgnoreCase("p") ? 12 : 0);
    }
    // Loggers end a day at 24:00, and a leap second is numbered 60.
    return hour == 24 && minute + second == 0
        ? date.plusDays(1).atStartOfDay()
        : date.atTime(LocalTime.of(hour, minute, second == 60 ? 59 : second, nanos));
  }

  /** The zone that a written time states, or null if it states none that is known. */
  public static @Nullable ZoneId statedZone(String text) {
    Matcher clock = CLOCK.matcher(text);
    try {
      return clock.find() && (clock.group("offset") != null || clock.group("zone") != null)
          ? zone(clock, ZoneOffset.UTC)
          : null;
    } catch (DateTimeException unknown) {
      return null;
    }
  }

  private static ZoneId zone(Matcher clock, ZoneId given) {
    String offset = clock.group("offset");
    if (offset != null) {
      return ZoneOffset.of(
          offset.indexOf(':') == 2 ? offset.charAt(0) + "0" + offset.substring(1) : offset);
    }
    if (clock.group("zone") == null) {
      return given;
    }
    Integer hours = ZONE_HOURS.get(clock.group("zone"));
    if (hours == null && given.equals(ZoneOffset.UTC)) {
      throw new DateTimeException("an unknown zone, and no --time-zone");
    }
    return hours == null ? given : ZoneOffset.ofHours(hours);
  }

  private static @Nullable LocalDate date(String text, @Nullable DateOrder order) {
    if (!DATE.matcher(text).matches()) {
      return null;
    }
    List<String> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher part = DATE_PART.matcher(text.toLowerCase(Locale.ROOT)); part.find(); ) {
      if (part.group(1) != null) {
        numbers.add(part.group(1));
      } else if (month == 0 && place(Month.values(), part.group()) > 0) {
        month = place(Month.values(), part.group());
      } else if (place(DayOfWeek.values(), part.group()) == 0 && !part.group().equals("at")) {
        return null;
      }
    }
    if (month > 0 && numbers.size() == 2) {
      int year = numbers.get(0).length() == 4 || order == DateOrder.YMD ? 0 : 1;
      return date(numbers.get(year), Integer.toString(month), numbers.get(1 - year));
    } else if (month > 0) {
      return numbers.size() == 1 && numbers.get(0).length() == 4
          ? date(numbers.get(0), Integer.toString(month), "1")
          : null;
    } else if (text.length() == 8 && numbers.equals(List.of(text))) {
      return date(text.substring(0, 4), text.substring(4, 6), text.substring(6));
    } else if (numbers.size() == 2 && text.length() == 7 && text.charAt(4) == '-') {
      return date(numbers.get(0), numbers.get(1), "1");
    }
    return numbers.size() == 3 && !GROUPED.matcher(text).find()
        ? ordered(numbers.get(0), numbers.get(1), numbers.get(2), order)
        : null;
  }

  private static @Nullable LocalDate ordered(
      String a, String b, String c, @Nullable DateOrder order) {
    if (a.length() == 4 || order == DateOrder.YMD) {
      return date(a, b, c);
    }
    return order == null ? null : order == DateOrder.DMY ? date(c, b, a) : date(c, a, b);
  }

  private static @Nullable LocalDate date(String year, String month, String day) {
    if ((year.length() != 2 && year.length() != 4) || month.length() > 2 || day.length() > 2) {
      return null;
    }
    int number = Integer.parseInt(year);
    int century = year.length() == 4 ? 0 : number < 69 ? 2000 : 1900;
    return LocalDate.of(century + number, Integer.parseInt(month), Integer.parseInt(day));
  }

  /** The place from 1 of the month or weekday that an English word names or shortens, or 0. */
  private static int place(Enum<?>[] names, String word) {
    for (int i = 0; i < names.length && word.length() >= 3; i++) {
      if (names[i].name().regionMatches(true, 0, word, 0, word.length())) {
        return i + 1;
      }
    }
    return 0;
  }
}
