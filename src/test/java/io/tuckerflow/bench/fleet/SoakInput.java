package io.tuckerflow.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tuckerflow.flink.assembly.Assembly;
import io.tuckerflow.flink.connect.Input;
import io.tuckerflow.flink.types.RecordType;
import io.tuckerflow.flink.types.SourceItem;
import io.tuckerflow.format.collector.CollectorDecoder;
import io.tuckerflow.format.collector.CollectorFormats;
import io.tuckerflow.format.decode.ReadOptions;
import io.tuckerflow.records.Origin;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;

/** A week of Telegraf's messages, with faults in the hosts, and failures of the job itself. */
final class SoakInput implements Input {
  static final int HOSTS = 25;
  static final int TICKS = 60_480;
  static final int FAILURES = 4;

  /** A host has a fault of this length once in so many ticks, at no fixed time of day. */
  static final int FAULT_TICKS = 30;

  static final int FAULT_EVERY = 7001;

  static final AtomicInteger FAILED = new AtomicInteger();
  static final AtomicLong REACHED = new AtomicLong();

  private static final Hosts FLEET = new Hosts();
  private static final CollectorDecoder DECODER =
      new CollectorDecoder(CollectorFormats.named("telegraf"), ReadOptions.DEFAULTS);

  @Override
  public String name() {
    return "made-up hosts";
  }

  @Override
  public List<String> notes() {
    return List.of();
  }

  @Override
  public boolean isBounded() {
    return true;
  }

  @Override
  public Optional<Assembly> assembly() {
    return Optional.of(new Assembly(ReadOptions.DEFAULTS, /* inOrder= */ true));
  }

  @Override
  public DataStream<SourceItem> addTo(StreamExecutionEnvironment job, String reader) {
    var ticks = new DataGeneratorSource<Long>(tick -> tick, TICKS, Types.LONG);
    return job.fromSource(ticks, WatermarkStrategy.noWatermarks(), "ticks")
        .flatMap(SoakInput::emit, RecordType.SOURCE_ITEM);
  }

  private static void emit(Long tick, Collector<SourceItem> out) {
    REACHED.lazySet(tick);
    if (FAILED.get() < FAILURES && tick == (2L * FAILED.get() + 1) * TICKS / 10) {
      throw new IllegalStateException("Forced failure " + FAILED.incrementAndGet());
    }
    for (int host = 0; host < HOSTS; host++) {
      double[] values = FLEET.values(host, tick).clone();
      if (tick % FAULT_EVERY >= FAULT_EVERY - FAULT_TICKS) {
        values[(int) (tick / FAULT_EVERY) * Hosts.MESSAGES] += 100;
      }
      for (int message = 0; message < Hosts.MESSAGES; message++) {
        DECODER.decode(
            FLEET.telegraf(host, tick, message, values).getBytes(UTF_8),
            new Origin("soak", 0, (tick * HOSTS + host) * Hosts.MESSAGES + message),
            null,
            readings -> out.collect(new SourceItem.Measured(readings)),
            reject -> out.collect(new SourceItem.Rejected(reject)));
      }
    }
    out.collect(new SourceItem.Reached(Hosts.time(tick).toEpochMilli()));
  }
}
