package io.tuckerflow.learn;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The values that a setting allows, and how they are typed.
 *
 * @param label stands for a value in a usage line
 * @param expected completes "must be ..."
 */
record Syntax<T>(
    Class<T> type,
    String label,
    String expected,
    Function<String, T> parser,
    Function<T, String> printer,
    Predicate<T> allowed) {

  private static final Pattern DURATION_TEXT = Pattern.compile("(\\d{1,9}) ?([a-z]+)");
  private static final List<String> UNITS = List.of("d", "h", "m", "min", "s", "ms", "w");
  private static final long[] UNIT_MILLIS = {
    86_400_000, 3_600_000, 60_000, 60_000, 1000, 1, 604_800_000
  };

  static final Syntax<Duration> DURATION =
      new Syntax<>(
          Duration.class,
          "DURATION",
          "a duration such as 200ms, 5s, 10m, 12h or 7d",
          Syntax::parseDuration,
          Syntax::printDuration,
          duration -> !duration.isNegative());

  static final Syntax<Season> SEASON =
      new Syntax<>(
          Season.class,
          "LENGTH",
          "a number of samples from 2, such as 288, or a duration, such as 1d",
          text ->
              text.chars().allMatch(Character::isDigit)
                  ? Season.ofSamples(Long.parseLong(text))
                  : Season.of(parseDuration(text)),
          Season::toString,
          season -> season.equals(Season.NONE) || season.length() >= 2);

  static final Syntax<Long> ANY_LONG =
      new Syntax<>(Long.class, "N", "a whole number", Long::valueOf, Object::toString, n -> true);

  /** A number of samples or steps that may have no end. */
  static final Syntax<Long> SPAN =
      new Syntax<>(
          Long.class,
          "N",
          "a whole number from 0, or never",
          text -> text.equals("never") ? Setting.NEVER : Long.parseLong(text),
          n -> n == Setting.NEVER ? "never" : n.toString(),
          n -> n >= 0);

  static final Syntax<Boolean> SWITCH =
      new Syntax<>(
          Boolean.class,
          "on|off",
          "on or off",
          text -> indexIn(List.of("off", "on", "false", "true"), text) % 2 == 1,
          on -> on ? "on" : "off",
          on -> true);

  static Syntax<Integer> count(int least, int most) {
    return new Syntax<>(
        Integer.class,
        "N",
        "a whole number from " + least + " to " + most,
        Integer::valueOf,
        Object::toString,
        n -> n >= least && n <= most);
  }

  static Syntax<Double> number(String expected, Predicate<Double> allowed) {
    return new Syntax<>(Double.class, "X", expected, Double::valueOf, Object::toString, allowed);
  }

  static <E extends Enum<E>> Syntax<E> choice(Class<E> type) {
    Function<E, String> printer = value -> value.name().toLowerCase(Locale.ROOT);
    String names =
        Arrays.stream(type.getEnumConstants()).map(printer).collect(Collectors.joining("|"));
    return new Syntax<>(
        type,
        names,
        "one of " + names.replace("|", ", "),
        text -> Enum.valueOf(type, text.toUpperCase(Locale.ROOT)),
        printer,
        value -> true);
  }

  String print(T value) {
    return printer.apply(value);
  }

  private static Duration parseDuration(String text) {
    if (text.equals("0")) {
      return Duration.ZERO;
    }
    Matcher parts = DURATION_TEXT.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(text);
    }
    long unit = UNIT_MILLIS[indexIn(UNITS, parts.group(2))];
    return Duration.ofMillis(Long.parseLong(parts.group(1)) * unit);
  }

  private static String printDuration(Duration duration) {
    long millis = duration.toMillis();
    int unit = 0;
    while (millis % UNIT_MILLIS[unit] != 0) {
      unit++;
    }
    return millis == 0 ? "0" : millis / UNIT_MILLIS[unit] + UNITS.get(unit);
  }

  private static int indexIn(List<String> words, String word) {
    int index = words.indexOf(word);
    if (index < 0) {
      throw new IllegalArgumentException(word);
    }
    return index;
  }
}
