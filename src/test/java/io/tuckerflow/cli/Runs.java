package io.tuckerflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tuckerflow.flink.Streams;
import io.tuckerflow.format.SampleWriter;
import io.tuckerflow.records.Sample;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs commands in this process, and reads what runs leave. */
final class Runs {

  static final ObjectMapper JSON = new ObjectMapper();
  static final List<String> STREAMS = List.of("features", "cores", "alerts", "rejects");

  /** How a command ended, and what it told the user. */
  record Result(int status, String err) {}

  private Runs() {}

  /** A text is split at its spaces; anything else, such as a path, is one argument. */
  static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            part ->
                part instanceof String text
                    ? Stream.of(text.split(" "))
                    : Stream.of(part.toString()))
        .toList();
  }

  static Result tuckerflow(Object... arguments) {
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine()
            .setErr(new PrintWriter(err, true))
            .execute(words(arguments).toArray(String[]::new));
    return new Result(status, err.toString());
  }

  static Path write(Path file, List<Sample> samples) throws IOException {
    try (SampleWriter writer = SampleWriter.create(file)) {
      for (Sample sample : samples) {
        writer.write(sample);
      }
    }
    return file;
  }

  /** The visible files of one stream, in name order. */
  static List<Path> files(Path output, String stream) throws IOException {
    if (!Files.isDirectory(output.resolve(stream))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(output.resolve(stream))) {
      return files.filter(file -> !file.getFileName().toString().startsWith(".")).sorted().toList();
    }
  }

  static List<String> lines(Path output, String stream) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path file : files(output, stream)) {
      lines.addAll(Files.readAllLines(file));
    }
    return lines;
  }

  static Streams.Records records(Path output) throws IOException {
    Streams.Records records = new Streams.Records();
    for (String stream : STREAMS) {
      for (String line : lines(output, stream)) {
        records.add(stream, JSON.readTree(line).path("key").asText(), line.getBytes(UTF_8));
      }
    }
    return records;
  }

  /** Whether all that is expected is there, its numbers within a tolerance. */
  static void assertClose(JsonNode actual, JsonNode expected, double tolerance) {
    if (expected.isObject()) {
      expected
          .properties()
          .forEach(field -> assertClose(actual.path(field.getKey()), field.getValue(), tolerance));
    } else if (expected.isArray()) {
      assertThat(actual).hasSameSizeAs(expected);
      for (int i = 0; i < expected.size(); i++) {
        assertClose(actual.get(i), expected.get(i), tolerance);
      }
    } else if (expected.isNumber()) {
      assertThat(actual.asDouble(Double.NaN)).isCloseTo(expected.asDouble(), within(tolerance));
    } else {
      assertThat(actual).isEqualTo(expected);
    }
  }

  static JsonNode runJson(Path output) throws IOException {
    return JSON.readTree(output.resolve("run.json").toFile());
  }
}
