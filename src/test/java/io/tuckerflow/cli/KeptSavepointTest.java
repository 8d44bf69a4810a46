package io.tuckerflow.cli;

import static io.tuckerflow.cli.Runs.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tuckerflow.flink.KeptState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeptSavepointTest {

  @TempDir private Path folder;

  private static JsonNode inOrder(List<String> lines) throws IOException {
    List<JsonNode> records =
        JSON.readerForListOf(JsonNode.class).readValue("[" + String.join(",", lines) + "]");
    records.sort(Comparator.comparing(record -> record.get("key").asText()));
    return JSON.valueToTree(records);
  }

  /** A later release may score better, but has the same features and flags nothing here either. */
  private static JsonNode lessScores(JsonNode records) {
    records.forEach(record -> ((ObjectNode) record).remove(List.of("score", "threshold")));
    return records;
  }

  @ParameterizedTest
  @CsvSource({
    "v1, --roll-after 1h --flink-option execution.state-recovery.ignore-unclaimed-state=false",
    "v1, --state-backend rocksdb --parallelism 2",
    "v2, --state-backend heap"
  })
  void aKeptSavepointGoesOnWhereItStopped(String version, String options) throws IOException {
    Path kept = KeptState.FOLDER.resolveSibling(version);
    long total =
        KeptState.NEXT + Long.parseLong(Files.readString(kept.resolve("samples.txt")).strip());
    Path input = KeptState.writeInput(folder.resolve("in.csv"), total);
    Path out = folder.resolve("out");

    Runs.Result result =
        Runs.tuckerflow(
            "run --input",
            input,
            "--output",
            out,
            "--from-savepoint",
            kept.resolve("savepoint"),
            KeptState.OPTIONS,
            options);

    assertThat(result.status()).as(result.err()).isZero();
    assertThat(Runs.runJson(out).at("/summary/samples").asLong()).isEqualTo(total);
    List<String> next = Files.readAllLines(kept.resolve("next.jsonl"));
    assertThat(next).hasSize(KeptState.NEXT).noneMatch(line -> line.contains("\"score\":null"));
    List<String> features = Runs.lines(out, "features");
    assertThat(features).noneMatch(line -> line.matches(".*\"(score|threshold)\":null.*"));
    // The last digits differ from one processor's vectors to another's.
    Runs.assertClose(lessScores(inOrder(features)), lessScores(inOrder(next)), 1e-8);
    assertThat(Runs.lines(out, "cores")).hasSizeGreaterThanOrEqualTo(2);
  }
}
