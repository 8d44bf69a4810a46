package io.tuckerflow.format.assemble;

import io.tuckerflow.format.series.Reading;
import io.tuckerflow.records.Origin;
import io.tuckerflow.state.StateCodec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A key's arrivals that wait for their samples. They are sorted only when they are looked at. */
final class Backlog {
  private static final List<Reading.Kind> KINDS = List.of(Reading.Kind.values());

  private final List<Arrival> arrivals = new ArrayList<>();
  private boolean sorted = true;
  private int readings;

  void add(Arrival arrival) {
    sorted &=
        arrivals.isEmpty()
            || Arrival.ORDER.compare(arrivals.get(arrivals.size() - 1), arrival) <= 0;
    arrivals.add(arrival);
    readings += arrival.readings().size();
  }

  int readings() {
    return readings;
  }

  /** Oldest first. */
  List<Arrival> inOrder() {
    if (!sorted) {
      arrivals.sort(Arrival.ORDER);
      sorted = true;
    }
    return arrivals;
  }

  void dropOldest(int count) {
    List<Arrival> oldest = inOrder().subList(0, count);
    oldest.forEach(arrival -> readings -= arrival.readings().size());
    oldest.clear();
  }

  /** Takes out the newest for as long as they meet a condition. */
  void takeNewest(Predicate<Arrival> condition, Consumer<Arrival> taker) {
    while (!inOrder().isEmpty() && condition.test(arrivals.get(arrivals.size() - 1))) {
      Arrival newest = arrivals.remove(arrivals.size() - 1);
      readings -= newest.readings().size();
      taker.accept(newest);
    }
  }

  /** The count of arrivals, then each. A name is written once, and after that as its number. */
  void pass(StateCodec codec) {
    int count = codec.pass(arrivals.size());
    if (codec.isReading()) {
      List<String> names = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        add(read(codec, names));
      }
    } else {
      Map<String, Integer> numbers = new HashMap<>();
      arrivals.forEach(arrival -> write(arrival, codec, numbers));
    }
  }

  private static void write(Arrival arrival, StateCodec codec, Map<String, Integer> numbers) {
    codec.pass(arrival.time());
    codec.pass(arrival.delay());
    writeName(arrival.origin().source(), codec, numbers);
    codec.pass(arrival.origin().partition());
    codec.pass(arrival.origin().position());
    codec.pass(arrival.readings().size());
    for (Reading reading : arrival.readings()) {
      writeName(reading.series(), codec, numbers);
      codec.pass(reading.kind().ordinal());
      codec.pass(reading.value());
    }
  }

  private static Arrival read(StateCodec codec, List<String> names) {
    long time = codec.pass(0L);
    long delay = codec.pass(0L);
    Origin origin = new Origin(readName(codec, names), codec.pass(0), codec.pass(0L));
    Reading[] readings = new Reading[codec.pass(0)];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = new Reading(readName(codec, names), KINDS.get(codec.pass(0)), codec.pass(0.0));
    }
    return new Arrival(time, delay, List.of(readings), origin);
  }

  private static void writeName(String name, StateCodec codec, Map<String, Integer> numbers) {
    Integer known = numbers.get(name);
    if (known != null) {
      codec.pass(known.intValue());
    } else {
      numbers.put(name, codec.pass(numbers.size()));
      codec.pass(name);
    }
  }

  private static String readName(StateCodec codec, List<String> names) {
    int number = codec.pass(0);
    if (number == names.size()) {
      names.add(codec.pass(""));
    }
    return names.get(number);
  }
}
