package io.tuckerflow.bench;

import io.tuckerflow.bench.fleet.Loopback;
import io.tuckerflow.flink.IdleLearner;
import io.tuckerflow.flink.Tuckerflow;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Sample;
import io.tuckerflow.synthetic.FactorModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.connector.datagen.source.GeneratorFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;

/**
 * The job between a generated source and a sink that discards, at parallelism 1, in this process.
 *
 * @param options Flink's configuration
 */
record GeneratedJob(Settings settings, long samples, int keys, Map<String, String> options) {

  /** When the sink had a quarter of the records, and all of them. */
  private static volatile long warmAt;

  private static volatile long doneAt;

  static GeneratedJob of(long samples, int keys) {
    return new GeneratedJob(Settings.of(Preset.MONITOR), samples, keys, Map.of());
  }

  GeneratedJob with(String option, String value) {
    Map<String, String> more = new HashMap<>(options);
    more.put(option, value);
    return new GeneratedJob(settings, samples, keys, more);
  }

  /** Samples a second over the last three quarters, so past the start of the cluster. */
  double rate() throws Exception {
    return rateOf(source -> meter(Tuckerflow.of(settings).learn(source).features()));
  }

  /** The same with a learner that does nothing. */
  double idleRate() throws Exception {
    return rateOf(source -> meter(IdleLearner.after(source, settings)));
  }

  private double rateOf(Consumer<DataStream<Sample>> graph) throws Exception {
    Path checkpoints = Files.createTempDirectory("tuckerflow-");
    StreamExecutionEnvironment flink =
        Loopback.environment(
            with("execution.checkpointing.dir", checkpoints.toUri().toString()).options);
    var source = new DataGeneratorSource<>(new Samples(keys), samples, Tuckerflow.SAMPLE_TYPE);
    graph.accept(flink.fromSource(source, WatermarkStrategy.noWatermarks(), "samples"));
    doneAt = 0;
    try {
      flink.execute();
    } finally {
      FileUtils.deleteDirectory(checkpoints.toFile());
    }
    if (doneAt == 0) {
      throw new AssertionError("The sink did not get a record for each sample.");
    }
    return (samples - samples / 4) * 1e9 / (doneAt - warmAt);
  }

  private void meter(DataStream<Features> features) {
    features.sinkTo(new Meter(samples));
  }

  private record Meter(long expected) implements Sink<Features> {
    @Override
    public SinkWriter<Features> createWriter(WriterInitContext context) {
      return new SinkWriter<>() {
        private long count;

        @Override
        public void write(Features record, Context unused) {
          if (++count == expected / 4) {
            warmAt = System.nanoTime();
          } else if (count == expected) {
            doneAt = System.nanoTime();
          }
        }

        @Override
        public void flush(boolean endOfInput) {}

        @Override
        public void close() {}
      };
    }
  }

  /**
   * Draws from a pool of the factor model's samples, since making each would cost more than the
   * job.
   */
  private static final class Samples implements GeneratorFunction<Long, Sample> {
    private static final long serialVersionUID = 1L;
    private static final int POOL = 4099;

    private final int keys;
    private transient String[] names;
    private transient double[][] pool;

    Samples(int keys) {
      this.keys = keys;
    }

    @Override
    public void open(SourceReaderContext context) {
      FactorModel model = new FactorModel(38, 5, FactorModel.Factors.NIG, 0.5, 1);
      pool = new double[POOL][];
      names = new String[keys];
      Arrays.setAll(pool, i -> model.nextValues());
      Arrays.setAll(names, Integer::toString);
    }

    @Override
    public Sample map(Long index) {
      return Sample.of(names[(int) (index % keys)], null, pool[(int) (index % POOL)]);
    }
  }
}
