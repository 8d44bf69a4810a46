package io.tuckerflow.bench.paper;

import java.util.function.Supplier;

/** A result, and the seconds that it took. */
record Timed<T>(T value, double seconds) {

  static <T> Timed<T> once(Supplier<T> work) {
    long start = System.nanoTime();
    T value = work.get();
    return new Timed<>(value, secondsSince(start));
  }

  /** The fastest of as many runs as start within this time, so that the JIT has had its say. */
  static <T> Timed<T> best(double seconds, Supplier<T> work) {
    long start = System.nanoTime();
    Timed<T> best = once(work);
    while (secondsSince(start) < seconds) {
      Timed<T> next = once(work);
      best = next.seconds < best.seconds ? next : best;
    }
    return best;
  }

  static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }
}
