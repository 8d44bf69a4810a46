package io.tuckerflow.cli;

import io.tuckerflow.flink.folder.Rolling;
import io.tuckerflow.format.io.MessageText;
import io.tuckerflow.format.record.RunFolder;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.notify.Receiver;
import io.tuckerflow.records.UnusableInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.MemorySize;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code run} puts out, and whom it tells. */
final class OutputOptions {

  @Option(
      names = "--streams",
      paramLabel = "LIST",
      description =
          "Which of features, cores, alerts, incidents and rejects to write, with commas between"
              + " them. Default: all.")
  private @Nullable String streams;

  @Option(
      names = Receiver.OPTION,
      paramLabel = "URL",
      description =
          "Send incidents to alertmanager://HOST:PORT (alertmanager+https:// for TLS), or to an"
              + " http(s):// webhook such as Slack's. Repeatable.")
  private List<String> receivers = new ArrayList<>();

  /** Each once, though an options file and the command line may both name it. */
  List<Receiver> receivers() {
    return receivers.stream().distinct().map(Receiver::at).toList();
  }

  @Option(
      names = "--roll-after",
      paramLabel = "DURATION",
      description =
          "In a folder, write on in one hidden file for this long. Incidents do not wait. Default:"
              + " until the next checkpoint, or 1h with --roll-size.")
  private @Nullable String rollAfter;

  @Option(
      names = "--roll-size",
      paramLabel = "SIZE",
      description = "Or until the file has this size. Default with --roll-after: 128mb.")
  private @Nullable String rollSize;

  /** When a folder's files end. */
  Rolling rolling() {
    if (rollAfter == null && rollSize == null) {
      return Rolling.AT_EACH_CHECKPOINT;
    }
    return new Rolling(
        ageOf(Objects.requireNonNullElse(rollAfter, "1h")),
        bytesOf(Objects.requireNonNullElse(rollSize, "128mb")));
  }

  private static Duration ageOf(String text) {
    try {
      return Setting.MAX_DELAY.parse(text); // for its syntax of durations
    } catch (UnusableInputException e) {
      throw new UnusableInputException(
          "--roll-after must be a duration such as 15m, not " + MessageText.quote(text) + ".", e);
    }
  }

  private static long bytesOf(String text) {
    try {
      return MemorySize.parseBytes(text);
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(
          "--roll-size must be a size such as 64mb, not " + MessageText.quote(text) + ".", e);
    }
  }

  /** The streams that the user has named, if any. */
  Optional<List<String>> streams() {
    if (streams == null) {
      return Optional.empty();
    }
    List<String> names =
        Stream.of(streams.toLowerCase(Locale.ROOT).split(",", -1)).map(String::strip).toList();
    for (String name : names) {
      if (!RunFolder.STREAMS.contains(name)) {
        throw new UnusableInputException(
            "--streams takes any of "
                + String.join(",", RunFolder.STREAMS)
                + ", not "
                + MessageText.quote(name)
                + ".");
      }
    }
    return Optional.of(RunFolder.STREAMS.stream().filter(names::contains).toList());
  }
}
