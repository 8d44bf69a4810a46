package io.tuckerflow.format.assemble;

import io.tuckerflow.format.series.KeyRates;
import io.tuckerflow.format.series.Reading;
import io.tuckerflow.format.series.Readings;
import io.tuckerflow.records.DurationText;
import io.tuckerflow.records.Origin;
import io.tuckerflow.records.Reject.Reason;
import io.tuckerflow.records.Sample;
import io.tuckerflow.records.UnusableInputException;
import io.tuckerflow.state.StateCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Gathers one key's readings into samples.
 *
 * <pre>{@code
 * assembler.advanceTo(assembler.add(readings, now, out), out);
 * }</pre>
 *
 * <p>Readings wait until the caller says how far the key has got, and are then worked off in the
 * order of their times. So the samples do not depend on the order of arrival or on when the caller
 * says so, as long as no reading comes after its sample has gone.
 */
public final class KeyAssembler {
  private static final int VERSION = 2;

  /** A reading is a stray if it is this many steps, and an hour, ahead of its key. */
  private static final int STRAY_STEPS = 100;

  private record Partition(String topic, int number) {}

  private final String key;
  private final AssemblyRules rules;
  private final Backlog waiting = new Backlog();
  private final SeriesTable table;
  private final KeyRates rates;
  private final StepCutter cutter = new StepCutter();
  private final Map<Partition, KeyClock> clocks = new LinkedHashMap<>();

  private boolean settled;

  /** Until the key has settled, a guess or 0. */
  private long step;

  /** Readings before this time belong to samples that have gone. */
  private long closedUntil = Micros.NEVER;

  /** The time of the last reading in those samples. */
  private long lastUsed = Micros.NEVER;

  /** Spares a search for each message: the key's time when the last search was made. */
  private long searchedAt = Micros.NEVER;

  private boolean waitsForAll;

  public KeyAssembler(String key, AssemblyRules rules) {
    this.key = key;
    this.rules = rules;
    table = new SeriesTable(key, rules);
    rates = new KeyRates(rules::isCounter, rules.findsCounters());
    step = rules.step();
  }

  /** For data at rest, where a reading is late only if {@code --lateness} says so. */
  KeyAssembler waitingForAll() {
    waitsForAll = !rules.hasLateness();
    return this;
  }

  /**
   * Takes a message's readings.
   *
   * @param now the wall clock. A key's time may go back only if it was ahead of this.
   * @return how far the key has got in this message's partition, for {@link #advanceTo}
   */
  public long add(Readings message, Instant now, AssemblyOutput out) {
    Origin origin = message.origin();
    KeyClock clock =
        clocks.computeIfAbsent(
            new Partition(origin.source(), origin.partition()), first -> new KeyClock());
    long time = Micros.of(message.time());
    long wall = Micros.of(now);
    long delay = clock.observe(time, origin.position(), wall);
    if (KeyClock.isAhead(lastUsed, wall)
        && KeyClock.isAhead(lastUsed, clock.time() + lateness())
        && !KeyClock.isAhead(clock.time(), wall)) {
      closedUntil = Micros.NEVER; // the host's clock has been put right
      lastUsed = Micros.NEVER;
    }
    List<Reading> readings = rules.wanted(message.readings());
    if (!readings.isEmpty()) {
      Arrival arrival = new Arrival(time, waitsForAll ? 0 : delay, readings, origin);
      if (time < closedUntil) {
        rejectLate(arrival, out);
      } else {
        waiting.add(arrival);
      }
    }
    return clock.time();
  }

  /** Emits the samples that have waited long enough, now that the key has got this far. */
  public void advanceTo(long time, AssemblyOutput out) {
    if (Math.abs(time - searchedAt) > step / 8) {
      searchedAt = time;
      if (settled || settle(time, /* force= */ false)) {
        rejectStrays(out);
        emitUpTo(time - lateness(), out);
      }
    }
  }

  /** Emits all samples up to a time, for a source that knows that it has sent all of them. */
  public void completeThrough(Instant time, AssemblyOutput out) {
    if (settled || settle(Micros.FOREVER, /* force= */ false)) {
      emitUpTo(Micros.of(time) + step * 3 / 2, Micros.of(time), out);
    }
  }

  /**
   * Emits what a key has sent, if it has been silent for a step and the lateness. A time that may
   * be a stray stays.
   *
   * @return false if a longer silence could still emit something
   */
  public boolean flushAfter(long silentMillis, AssemblyOutput out) {
    if (!settled) {
      step = Opening.of(waiting.inOrder(), rules).step();
    }
    if (step > 0 && silentMillis * Micros.MILLISECOND < step + lateness()) {
      return false;
    }
    if (settled || (step > 0 && settle(Micros.FOREVER, /* force= */ true))) {
      emitUpTo(Micros.FOREVER, latest(), out);
    }
    return true;
  }

  /** Emits everything, at the end of input. */
  public void finish(AssemblyOutput out) {
    if (settled || settle(Micros.FOREVER, /* force= */ true)) {
      rejectStrays(out);
      emitUpTo(Micros.FOREVER, out);
    }
  }

  /**
   * Frees a good part of the waiting readings: the oldest samples go early, and strays are
   * rejected.
   */
  public void makeRoom(AssemblyOutput out) {
    int most = waiting.readings() / 2;
    if (settled || settle(Micros.FOREVER, /* force= */ true)) {
      rejectStrays(out);
      emitUpTo(reachedEverywhere() - lateness(), out);
    }
    if (waiting.readings() > most * 3 / 2) {
      List<Arrival> arrivals = waiting.inOrder();
      long middle = arrivals.isEmpty() ? Micros.NEVER : arrivals.get(arrivals.size() / 2).time();
      emitUpTo(Micros.FOREVER, Math.min(middle, latest()), out);
    }
    waiting.takeNewest(
        arrival -> waiting.readings() > most * 3 / 2 && arrival.time() > latest(),
        arrival -> rejectStray(arrival, out));
  }

  /** A plain sample, which needs no gathering, with its counters as rates. */
  public Sample withRates(Sample sample) {
    return rates.convert(sample);
  }

  /** How far the key has got in the slowest partition that has brought any of its readings. */
  public long reachedEverywhere() {
    long earliest = Micros.FOREVER;
    for (KeyClock clock : clocks.values()) {
      earliest = Math.min(earliest, clock.time());
    }
    return earliest;
  }

  /** Roughly the bytes of heap that a key of so many series takes, besides waiting readings. */
  public static long footprint(int series) {
    return 1600 + 400L * series;
  }

  public int series() {
    return table.size();
  }

  public int waitingReadings() {
    return waiting.readings();
  }

  /** The step, or zero while it is unknown. */
  public Duration step() {
    return Micros.span(settled ? step : rules.step());
  }

  private long lateness() {
    return rules.lateness(step);
  }

  private long latest() {
    long latest = Micros.NEVER;
    for (KeyClock clock : clocks.values()) {
      latest = Math.max(latest, clock.time());
    }
    return latest;
  }

  private boolean settle(long time, boolean force) {
    if (waiting.readings() == 0) {
      return false;
    }
    Opening opening = Opening.of(waiting.inOrder(), rules);
    step = opening.step();
    if (force || (opening.complete() && opening.end() <= time - lateness())) {
      step = step == 0 ? Micros.SECOND : step; // no series came twice
      table.settle(opening.arrivals());
      settled = true;
    }
    return settled;
  }

  private void emitUpTo(long horizon, AssemblyOutput out) {
    emitUpTo(horizon, horizon, out);
  }

  /**
   * Emits whole steps.
   *
   * @param horizon no more readings up to this time are expected
   * @param lastStart no step that starts after this time is emitted
   */
  private void emitUpTo(long horizon, long lastStart, AssemblyOutput out) {
    List<Arrival> arrivals = waiting.inOrder();
    int from = 0;
    while (from < arrivals.size() && arrivals.get(from).time() <= lastStart) {
      Arrival first = arrivals.get(from);
      if (isLate(first)) {
        rejectLate(first, out);
        from++;
        continue;
      }
      if (horizon < first.time() + step / 4) {
        break;
      }
      int end = cutter.endOfStep(arrivals, from, step, horizon, table);
      if (end < 0) {
        break;
      }
      emit(arrivals.subList(from, end), out);
      from = end;
    }
    waiting.dropOldest(from);
  }

  private void emit(List<Arrival> ofStep, AssemblyOutput out) {
    for (Arrival arrival : ofStep) {
      if (isLate(arrival)) {
        rejectLate(arrival, out);
      } else {
        table.add(arrival, out);
        lastUsed = arrival.time();
      }
    }
    closedUntil = Math.max(lastUsed + 1, ofStep.get(0).time() + step / 2);
    table.endStep(ofStep.get(0), out);
  }

  /** Whether it would have missed its sample in a live stream. A backlog must give the same. */
  private boolean isLate(Arrival arrival) {
    return arrival.delay() > lateness() + step * 3 / 4;
  }

  private void rejectLate(Arrival arrival, AssemblyOutput out) {
    String message =
        "the reading came after its sample had waited for %s. Raise --lateness if this is usual"
            .formatted(DurationText.print(Micros.span(lateness())));
    out.reject(arrival.toReject(key, Reason.LATE, message));
  }

  private void rejectStrays(AssemblyOutput out) {
    long limit = Math.max(Micros.HOUR, STRAY_STEPS * Math.min(step, 1000 * Micros.HOUR));
    waiting.takeNewest(
        arrival -> {
          Origin origin = arrival.origin();
          KeyClock clock = clocks.get(new Partition(origin.source(), origin.partition()));
          return clock != null && !clock.isInDoubt() && arrival.time() > clock.time() + limit;
        },
        arrival -> rejectStray(arrival, out));
  }

  private void rejectStray(Arrival arrival, AssemblyOutput out) {
    out.reject(
        arrival.toReject(
            key, Reason.BAD_TIME, "the time is far ahead of the key's other readings"));
  }

  /** The state: the version, then the fields in the order of {@link #pass}. */
  public byte[] toBytes() {
    return StateCodec.write(this::pass, 256 + 128L * series() + 32L * waiting.readings());
  }

  /** Goes on from {@link #toBytes}. A {@code --step} that is given now replaces the stored one. */
  public static KeyAssembler restore(String key, AssemblyRules rules, byte[] bytes) {
    KeyAssembler assembler = new KeyAssembler(key, rules);
    StateCodec.read(bytes, assembler::pass);
    assembler.step = rules.step() > 0 ? rules.step() : assembler.step;
    return assembler;
  }

  private void pass(StateCodec codec) {
    if (codec.pass(VERSION) != VERSION) {
      throw new UnusableInputException(
          "A later release of Tuckerflow wrote this state. Restore it with that release.");
    }
    settled = codec.pass(settled);
    step = codec.pass(step);
    closedUntil = codec.pass(closedUntil);
    lastUsed = codec.pass(lastUsed);
    List<Partition> partitions = new ArrayList<>(clocks.keySet());
    int count = codec.pass(partitions.size());
    for (int i = 0; i < count; i++) {
      Partition known = codec.isReading() ? new Partition("", 0) : partitions.get(i);
      Partition partition = new Partition(codec.pass(known.topic()), codec.pass(known.number()));
      clocks.computeIfAbsent(partition, first -> new KeyClock()).pass(codec);
    }
    cutter.pass(codec);
    table.pass(codec);
    waiting.pass(codec);
    rates.pass(codec);
  }
}
