package io.tuckerflow.format.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.tuckerflow.format.json.Json;
import io.tuckerflow.records.Features;
import java.time.Instant;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FeaturesJsonTest {
  private final Random random = new Random(1);

  @Test
  void numbersHaveTheDigitsThatJacksonGives() {
    DoubleStream round =
        IntStream.rangeClosed(-30, 30)
            .boxed()
            .flatMapToDouble(e -> DoubleStream.of(Math.scalb(1.0, e), Double.parseDouble("1e" + e)))
            .flatMap(x -> DoubleStream.of(x, Math.nextUp(x), Math.nextDown(x), -x, 0, -0.0));
    DoubleStream drawn = DoubleStream.generate(this::number).limit(1_000_000);
    byte[] out = new byte[ShortestDecimal.MOST_BYTES];

    assertThat(
            DoubleStream.concat(round, drawn)
                .filter(Double::isFinite)
                .filter(
                    x ->
                        !new String(out, 0, ShortestDecimal.write(x, out, 0), UTF_8)
                            .equals(NumberOutput.toString(x, true))))
        .isEmpty();
  }

  @Test
  void recordsHaveTheBytesThatAGeneratorGives() {
    FeaturesJson writer = new FeaturesJson();
    for (int i = 0; i < 5000; i++) {
      Features record =
          new Features(
              any("", "web-1", "a\"b\\\n", "Größe 😀", "half " + (char) 0xd800, "k".repeat(900)),
              any(0L, random.nextLong(Long.MAX_VALUE)),
              any(null, Instant.MIN, Instant.MAX, time(1_740_830_400), time(-1), time(0)),
              any(null, "", "1", "\"é\""),
              1 + i % 2,
              any(null, DoubleStream.generate(this::number).limit(i % 50).toArray()),
              any(null, number(), Double.NaN),
              any(null, number(), Double.NEGATIVE_INFINITY),
              random.nextBoolean());

      assertThat(new String(writer.encode(record), UTF_8)).isEqualTo(byGenerator(record));
    }
  }

  /** Of any size; with all digits, a few decimals, or a few bits, which makes ties. */
  private double number() {
    return switch (random.nextInt(4)) {
      case 0 -> Double.longBitsToDouble(random.nextLong());
      case 1 -> Math.scalb(random.nextGaussian(), random.nextInt(-10, 26));
      case 2 -> random.nextInt(100_000_000) / Math.pow(10, random.nextInt(11));
      default -> Math.scalb((double) random.nextInt(), -random.nextInt(8, 40));
    };
  }

  private Instant time(long around) {
    return Instant.ofEpochSecond(
        around + random.nextInt(100_000), random.nextInt(1000) * any(0, 1, 1000, 1_000_000));
  }

  @SafeVarargs
  private <T> T any(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static String byGenerator(Features record) {
    byte[] bytes =
        new Json()
            .encode(
                json -> {
                  json.writeStringField("key", record.key());
                  json.writeNumberField("seq", record.seq());
                  Json.time(json, record.time());
                  Json.label(json, record.label());
                  json.writeNumberField("phase", record.phase());
                  json.writeFieldName("features");
                  Json.numbers(json, record.features());
                  json.writeFieldName("score");
                  Json.number(json, record.score() == null ? Double.NaN : record.score());
                  json.writeFieldName("threshold");
                  Json.number(json, record.threshold() == null ? Double.NaN : record.threshold());
                  json.writeBooleanField("alert", record.alert());
                });
    return new String(bytes, UTF_8);
  }
}
