package io.tuckerflow.flink.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tuckerflow.flink.connect.FolderDestination;
import io.tuckerflow.flink.metrics.Count;
import io.tuckerflow.flink.metrics.Totals;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * The file {@code run.json} of an output folder. Later versions only add fields.
 *
 * <pre>
 * version   1
 * run       an id that a run shares with its resumptions
 * started   when it last started
 * input     the path or the address
 * notes     sentences on how the input was read
 * streams   the names of those that are written
 * rolling   if files outlast checkpoints: the seconds and the bytes at which they end
 * settings  each setting's name, with its value as it is typed
 * summary   once it has ended: each count, rejects by reason, stopped, seconds, kernel
 * </pre>
 */
final class RunJson {

  private RunJson() {}

  /** Empty if there is none. */
  static String idOf(JsonNode run) {
    return run.path("run").asText("");
  }

  /** Whether the run's hidden files may hold records that a checkpoint covers. */
  static boolean keepsFilesOpen(JsonNode run) {
    return run.has("rolling");
  }

  /** The file of a run that starts now. */
  static ObjectNode begin(String id, ObjectNode description) {
    ObjectNode run = JsonNodeFactory.instance.objectNode();
    run.put("version", 1);
    run.put("run", id);
    run.put("started", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    return run.setAll(description);
  }

  static ObjectNode describe(Job job) {
    ObjectNode run = JsonNodeFactory.instance.objectNode();
    run.put("input", job.input().name());
    job.input().notes().forEach(run.putArray("notes")::add);
    job.destination().streams().forEach(run.putArray("streams")::add);
    if (job.destination() instanceof FolderDestination folder
        && folder.rolling().outlastsCheckpoints()) {
      run.putObject("rolling")
          .put("seconds", folder.rolling().age().toMillis() / 1000.0)
          .put("bytes", folder.rolling().bytes());
    }
    describe(job.settings(), run.putObject("settings"));
    return run;
  }

  static ObjectNode summarise(RunResult outcome) {
    Totals totals = outcome.totals();
    ObjectNode summary = JsonNodeFactory.instance.objectNode();
    for (Count count : Count.values()) {
      summary.put(count.code(), totals.of(count));
    }
    ObjectNode rejects = summary.putObject("rejects");
    totals.rejects().forEach((reason, count) -> rejects.put(reason.code(), count));
    summary.put("stopped", outcome.stopped());
    summary.put("seconds", outcome.time().toMillis() / 1000.0);
    totals.kernel().ifPresent(kernel -> summary.put("kernel", kernel));
    totals.brokenOff().ifPresent(reason -> summary.put("brokenOff", reason));
    return summary;
  }

  private static void describe(Settings settings, ObjectNode texts) {
    for (Setting<?> setting : Setting.all()) {
      texts.put(setting.name(), settings.text(setting));
    }
    if (!settings.alertOn().isEmpty()) {
      texts.put(
          "alert-on",
          settings.alertOn().entrySet().stream()
              .map(rule -> rule.getKey() + "=" + rule.getValue().name().toLowerCase(Locale.ROOT))
              .sorted()
              .collect(Collectors.joining(", ")));
    }
    if (!settings.minChange().isEmpty()) {
      texts.put(
          "min-change",
          settings.minChange().entrySet().stream()
              .map(rule -> rule.getKey() + "=" + rule.getValue())
              .sorted()
              .collect(Collectors.joining(", ")));
    }
    settings
        .initialBasis()
        .ifPresent(basis -> texts.put("initial-basis", basis.length + " by " + basis[0].length));
  }
}
