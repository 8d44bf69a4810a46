package io.tuckerflow.detect;

import io.tuckerflow.detect.Alarm.Verdict;
import io.tuckerflow.learn.Archive;
import io.tuckerflow.learn.Learner;
import io.tuckerflow.learn.Reading;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.records.Alert;
import io.tuckerflow.records.Features;
import io.tuckerflow.records.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Scores a key's samples and decides which to flag.
 *
 * <p>The score is of the whole sample, whatever the alert settings. The decision goes by a second
 * score, of the cells that matter. A record's threshold is its score less the decision's margin, so
 * a sample is flagged exactly when its score is above its threshold.
 */
final class Detector {
  private final Learner learner;
  private final Columns columns;
  private final boolean alerts;
  private final AlertFilter filter;
  private final Scorer scorer;
  private final Scorer filteredScorer;
  private final Alarm alarm;

  Detector(Settings settings, Learner learner, Columns columns) {
    this.learner = learner;
    this.columns = columns;
    double rate = settings.get(Setting.ALERT_RATE);
    alerts = rate > 0;
    filter = new AlertFilter(settings.alertOn(), columns);
    scorer = new Scorer(columns.width());
    filteredScorer = new Scorer(columns.width());
    alarm = new Alarm(rate);
  }

  /**
   * Emits the features of a sample with these aligned values, and an alert if it starts an episode.
   */
  void examine(
      Sample sample,
      double[] values,
      @Nullable Reading reading,
      long seq,
      long clock,
      Output output) {
    double[] features = reading == null ? null : reading.features();
    Score score = reading == null ? null : score(scorer, reading);
    double[] relevant = filter.hidesNothing() ? values : values.clone();
    Verdict verdict = alerts && score != null ? judge(score, relevant, clock) : alarm.pass();
    Double overall = score == null ? null : score.overall();
    Double threshold =
        overall == null || Double.isNaN(verdict.margin()) ? null : overall - verdict.margin();
    output.features(
        new Features(
            sample.key(),
            seq,
            sample.time(),
            sample.label(),
            learner.phase(),
            features,
            overall,
            threshold,
            verdict.margin() > 0));
    if (verdict.startsEpisode() && overall != null && threshold != null) {
      var causes = Blame.causes(learner, columns, relevant, clock);
      output.alert(new Alert(sample.key(), seq, sample.time(), overall, threshold, causes));
    }
  }

  /** Leaves in {@code relevant} only the cells that matter. */
  private Verdict judge(Score whole, double[] relevant, long clock) {
    if (filter.hidesNothing()) {
      return alarm.judge(whole);
    }
    Reading filtered = filter.hide(learner, relevant, clock);
    return filtered == null ? alarm.pass() : alarm.judge(score(filteredScorer, filtered));
  }

  /**
   * Without whitening there is no unit to smooth in: the score is the log of the squared distance.
   */
  private Score score(Scorer smoothing, Reading reading) {
    if (learner.isWhitened()) {
      return smoothing.score(reading, reading.alignment());
    }
    double level = 2 * Math.log(Math.max(reading.distance(), Double.MIN_NORMAL));
    return new Score(level, level);
  }

  void archive(Archive archive) {
    scorer.archive(archive);
    filteredScorer.archive(archive);
    alarm.archive(archive);
  }
}
