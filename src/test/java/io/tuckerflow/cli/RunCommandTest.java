package io.tuckerflow.cli;

import static io.tuckerflow.cli.Runs.JSON;
import static io.tuckerflow.cli.Runs.tuckerflow;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tuckerflow.cli.Runs.Result;
import io.tuckerflow.flink.Streams;
import io.tuckerflow.format.record.RunFolder;
import io.tuckerflow.learn.Preset;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest {

  private static final Path GOLDEN = Path.of("src/test/resources/golden");
  private static final Settings MONITOR = Settings.of(Preset.MONITOR);

  @TempDir private Path folder;
  private Path out;
  private Path state;

  @BeforeEach
  void namePathsWithAwkwardCharacters() {
    out = folder.resolve("out 100% #1");
    state = folder.resolve("state 100% #1");
  }

  private Path csv(List<Sample> samples) throws IOException {
    return Runs.write(folder.resolve("in.csv"), samples);
  }

  private Result run(Path input, String options) {
    return tuckerflow("run --input", input, "--output", out, options);
  }

  private Result resumable(Path input, String options) {
    return tuckerflow("run --input", input, "--output", out, "--checkpoint-dir", state, options);
  }

  private static void assertRefused(Result result, String... words) {
    assertThat(result.status()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(words).doesNotContain("Exception", "\tat ");
  }

  @Test
  void keysThatPauseOrStopWhileTheOthersGoOnAreSilent() throws IOException {
    List<Sample> samples = new ArrayList<>();
    for (int minute = 0; minute < 200; minute++) {
      for (String key : List.of("steady", "steady-too", "pauses", "stops")) {
        boolean away =
            key.equals("pauses") ? minute / 20 == 5 : key.equals("stops") && minute >= 150;
        if (!away) {
          samples.add(
              Sample.of(
                  key,
                  Instant.ofEpochSecond(1_700_000_000 + 60L * minute),
                  new double[] {minute % 7, 1}));
        }
      }
    }
    Result result = run(csv(samples), "--key key --parallelism 2");

    List<Incident> incidents = new ArrayList<>();
    RunFolder.at(out).incidents(incidents::add);
    assertThat(incidents)
        .extracting(
            each ->
                each.key() + " " + each.kind().code() + " " + each.seq() + " " + each.isFiring())
        .containsExactlyInAnyOrder(
            "pauses silent 100 true", "pauses silent 100 false", "stops silent 150 true");
    assertThat(result.err()).contains("2 incidents");
  }

  @Test
  void writesOnlyTheChosenStreamsWhichMayChange() throws IOException {
    List<Sample> samples = Streams.samples(2, 200);
    String options =
        "--key key --flink-option execution.state-recovery.ignore-unclaimed-state=false";
    assertRefused(run(csv(samples), "--key key --streams alerts,scores"), "--streams", "'scores'");

    Result first = resumable(csv(samples.subList(0, 150)), options + " --streams incidents,cores");
    assertThat(first.status()).as(first.err()).isZero();
    assertThat(out.resolve("features")).doesNotExist();
    Result second = resumable(csv(samples), options + " --streams features");

    assertThat(second.status()).as(second.err()).isZero();
    assertThat(Runs.lines(out, "features")).hasSize(50);
    assertThat(Runs.lines(out, "cores")).hasSize(2);
  }

  @Test
  void matchesTheWorkedCase() throws IOException {
    JsonNode expected = JSON.readTree(GOLDEN.resolve("expected.json").toFile());
    String options =
        expected.get("options").asText().replace("basis init", "basis " + GOLDEN + "/init");

    assertThat(run(GOLDEN.resolve("samples.csv"), options).status()).isZero();

    List<String> features = Runs.lines(out, "features");
    assertThat(features).hasSize(203);
    for (var wanted : expected.get("featuresBySeq").properties()) {
      JsonNode actual = JSON.readTree(features.get(Integer.parseInt(wanted.getKey())));
      Runs.assertClose(actual.get("features"), wanted.getValue(), 1e-10);
    }
    List<String> cores = Runs.lines(out, "cores");
    JsonNode core = JSON.readTree(cores.get(cores.size() - 1));
    for (var wanted : expected.get("lastCore").properties()) {
      Runs.assertClose(core.get(wanted.getKey()), wanted.getValue(), 1e-10);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--parallelism 1 --checkpoint-interval 0",
        "--parallelism 3 --checkpoint-interval 20ms",
        "--parallelism 2 --max-delay 0 --flink-option pipeline.operator-chaining.enabled=false"
      })
  void givesEachKeysRecordsInOrderHoweverItRuns(String options) throws IOException {
    List<Sample> samples = Streams.samples(5, 30_003);

    Result result = run(csv(samples), "--key key " + options);

    assertThat(result.err()).contains("30,003 samples of 5 keys", "0 rejects", "vector kernel");
    Runs.records(out).assertSameAs(Streams.expected(MONITOR, samples));
  }

  @Test
  void badRowsAreRejectedWithTheirLinesAndCounted() throws IOException {
    Path input = folder.resolve("in.jsonl");
    Files.writeString(
        input,
        """
        {"values": [1, 2]}
        {"values": [1,
        {"values": [1, 2, 3]}
        {"values": [3, 4]}
        """);

    Result result = run(input, "--preset paper");

    assertThat(result.status()).isZero();
    assertThat(result.err())
        .contains("2 samples of 1 key", "2 rejects (malformed 1, wrong_width 1)");
    assertThat(Runs.lines(out, "rejects"))
        .hasSize(2)
        .anyMatch(line -> line.contains("\"line\":2") && line.contains("malformed"))
        .anyMatch(line -> line.contains("\"line\":3") && line.contains("wrong_width"));
    JsonNode run = Runs.runJson(out);
    assertThat(run.at("/settings/preset").asText()).isEqualTo("paper");
    assertThat(run.at("/summary/rejects/wrong_width").asInt()).isOne();
  }

  @Test
  void inputWithNoUsableRowIsAMistake() throws IOException {
    Path input = Files.writeString(folder.resolve("in.jsonl"), "{\"values\": [1, 2]}\n".repeat(3));

    assertRefused(run(input, "--rank 3"), "wrong_width 3", "--rank 3 is above");
  }

  @Test
  void truncatedFileIsCommittedAsFarAsItGoesAndResumesOnceMended() throws IOException {
    List<Sample> samples = Streams.samples(1, 40_000);
    Path input = Runs.write(folder.resolve("in.csv.gz"), samples);
    byte[] whole = Files.readAllBytes(input);
    Files.write(input, Arrays.copyOf(whole, whole.length * 9 / 10));

    assertRefused(resumable(input, "--key key"), "in.csv.gz");
    assertThat(Runs.lines(out, "features")).hasSizeBetween(35_000, 37_000);

    Files.write(input, whole);
    assertThat(resumable(input, "--key key").err()).contains("40,000 samples");
    assertThat(Runs.lines(out, "features"))
        .isEqualTo(Streams.expected(MONITOR, samples).lines().get("features of key-0"));
  }

  @Test
  void finishedRunIsNotRepeatedAndRefusesWhatDoesNotFit() throws IOException {
    List<Sample> samples = Streams.samples(2, 3000);
    Path input = csv(samples);
    assertThat(resumable(input, "--key key").status()).isZero();

    assertRefused(resumable(input, "--key key --rank 2"), "--rank");
    assertThat(Runs.runJson(out).at("/settings/rank").asText()).isEqualTo("4");
    assertRefused(resumable(input, "--key key --ignore x0"), "same input");
    assertRefused(resumable(input, "--key key --state-backend rocksdb"), "--state-backend heap");
    assertRefused(
        tuckerflow(
            "run --key key --input",
            input,
            "--output",
            folder.resolve("other"),
            "--checkpoint-dir",
            state),
        "output is not in");
    Result again = resumable(input, "--key key --parallelism 2");

    assertThat(again.status()).isZero();
    assertThat(again.err()).contains("3,000 samples of 2 keys", "nothing new");
    Runs.records(out).assertSameAs(Streams.expected(MONITOR, samples));
  }

  @Test
  void anotherRunsFolderIsReplacedOnlyOnRequest() throws IOException {
    assertThat(run(csv(Streams.samples(1, 10)), "--key key").status()).isZero();
    Path notes = Files.writeString(out.resolve("notes.txt"), "mine");
    Path input = csv(Streams.samples(1, 20));

    assertRefused(run(input, "--key key"), "holds another run", "--overwrite");
    assertRefused(run(out.resolve("features"), "--key key --overwrite"), "would delete");
    assertThat(Runs.lines(out, "features")).hasSize(10);

    assertThat(run(input, "--key key --overwrite").status()).isZero();
    assertThat(Runs.lines(out, "features")).hasSize(20);
    assertThat(notes).exists();
  }

  @Test
  void filesOfNoRunAreNeverDeleted() throws IOException {
    Path mine =
        Files.writeString(Files.createDirectories(out.resolve("features")).resolve("a"), "");

    assertRefused(run(csv(Streams.samples(1, 10)), "--key key --overwrite"), "move them");
    assertThat(mine).exists();

    Path shared = Files.createDirectories(state.resolve("shared"));
    assertRefused(resumable(csv(Streams.samples(1, 10)), "--key key"), "no run left there");
    assertThat(shared).exists();
  }

  @ParameterizedTest
  @CsvSource({
    "--key host, x5",
    "--key key --rank 7, above the number of columns",
    "--order 8 --rank 100, can be held",
    "--key key --alert-on load=up, '''x0'', ''x1'''",
    "--input src/test/resources/golden/samples.csv --season 1d, needs times",
    "--parallelism 0, from 1 to 720",
    "--checkpoint-interval soon, --checkpoint-interval must be",
    "--roll-after daily, --roll-after must be",
    "--roll-size big, --roll-size must be",
    "--delivery twice, at-least-once",
    "--key key --from-savepoint nowhere, no savepoint",
    "--input nowhere.csv, nowhere.csv",
    "--input kafka://ann:sesame@127.0.0.1/topic, --kafka-properties",
    "--rang 3, --rank"
  })
  void mistakesGetALineOrTwoAndLeaveNoOutput(String options, String words) throws IOException {
    Result result = run(csv(Streams.samples(1, 10)), options);

    assertRefused(result, words);
    assertThat(result.err()).doesNotContain("sesame");
    assertThat(result.err().lines()).hasSizeBetween(1, 2);
    assertThat(out).doesNotExist();
  }
}
