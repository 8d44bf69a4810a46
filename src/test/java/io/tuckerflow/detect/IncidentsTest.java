package io.tuckerflow.detect;

import static io.tuckerflow.model.TestStreams.MONITOR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.tuckerflow.learn.Direction;
import io.tuckerflow.learn.Setting;
import io.tuckerflow.learn.Settings;
import io.tuckerflow.linalg.Vectors;
import io.tuckerflow.model.KeyModel;
import io.tuckerflow.model.ModelFactory;
import io.tuckerflow.model.Recording;
import io.tuckerflow.records.Incident;
import io.tuckerflow.records.Incident.Kind;
import io.tuckerflow.records.Incident.Point;
import io.tuckerflow.records.Incident.Resolution;
import io.tuckerflow.records.Sample;
import io.tuckerflow.synthetic.FactorModel;
import io.tuckerflow.synthetic.Fleet;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentsTest {

  private static List<Long> starts(Outcome outcome) {
    return outcome.run().fired().stream().map(Incident::seq).toList();
  }

  private static List<Resolution> resolutions(Recording run) {
    return run.incidents.stream()
        .filter(incident -> !incident.isFiring())
        .map(incident -> incident.end().resolution())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "normal, 0",
    "normal, 0.95",
    "log-normal, 0",
    "log-normal, 0.8",
    "counts, 0",
    "rare counts, 0"
  })
  void cleanStreamsGiveAtMostOneInAHundredThousand(String shape, double memory) {
    DoubleUnaryOperator map =
        switch (shape) {
          case "log-normal" -> Math::exp;
          case "counts" -> x -> Math.floor(Math.pow(2 + x / 2, 2));
          case "rare counts" -> x -> Math.max(0, Math.ceil(x - 1.7));
          default -> x -> x;
        };
    int incidents = 0;
    for (int width : new int[] {1, 3, 8, 20}) {
      Random random = Cases.random(width);
      double[][] rows = new double[50_000][width];
      for (int j = 0; j < width; j++) {
        double state = 0;
        for (double[] row : rows) {
          state = memory * state + Math.sqrt(1 - memory * memory) * random.nextGaussian();
          row[j] = map.applyAsDouble(state);
        }
      }
      incidents += starts(Case.everyMinute(rows).run()).size();
    }
    assertThat(incidents).isLessThanOrEqualTo(2);
  }

  /** There would be over a hundred if only some columns' forecasts followed a burst. */
  @Test
  void burstsThatAllColumnsShareSeldomLeaveAnIncidentInTheirWake() {
    int incidents = 0;
    for (int width : new int[] {12, 38}) {
      FactorModel bursts = new FactorModel(width, 5, FactorModel.Factors.NIG, 0.5, width);
      double[][] rows = new double[50_000][];
      for (int i = 0; i < rows.length; i++) {
        rows[i] = bursts.nextValues();
        Vectors.addScaled(i == 0 ? 0 : 0.8, rows[Math.max(0, i - 1)], rows[i], width);
      }
      incidents += starts(Case.everyMinute(rows).run()).size();
    }
    assertThat(incidents).isLessThanOrEqualTo(20);
  }

  @OnThreeSeeds
  void theDemosFaultsAreItsIncidents(int seed) {
    Recording run = Recording.of(MONITOR, Fleet.samples(seed));
    assertThat(run.fired()).hasSizeLessThanOrEqualTo(Fleet.FAULTS.size() + 1);
    for (Fleet.Fault fault : Fleet.FAULTS) {
      assertThat(run.incidents)
          .as(fault.what())
          .anyMatch(
              each ->
                  each.key().equals(fault.host())
                      && Math.abs(each.seq() - fault.first()) <= 10
                      && !each.isFiring()
                      && Math.abs(each.end().seq() - fault.first() - fault.length()) <= 20);
    }
  }

  @OnThreeSeeds
  void aFaultWithADipFiresOnceAndShowsItsColumn(int seed) {
    Case host = Cases.calm(seed, 3000, 4).add(2, 2000, 2040, 20).add(2, 2055, 2080, 20);
    Recording run = host.run().run();

    assertThat(run.incidents).hasSize(2);
    Incident firing = run.incidents.get(0);
    Incident resolved = run.incidents.get(1);
    assertThat(firing.isFiring()).isTrue();
    assertThat(firing.seq()).isBetween(1990L, 2000L);
    assertThat(firing.time()).isEqualTo(host.time((int) firing.seq()));
    assertThat(firing.summary()).matches("k: x2 is \\d\\d, expected \\d\\d");
    assertThat(resolved.id()).isEqualTo(firing.id());
    assertThat(resolved.peak()).isGreaterThanOrEqualTo(firing.peak());
    assertThat(resolved.end().resolution()).isEqualTo(Resolution.RECOVERED);
    assertThat(resolved.end().seq()).isBetween(2080L, 2130L);
    assertThat(resolved.trace().get(0).seq()).isLessThan(1970);
    assertThat(resolved.trace()).extracting(Point::seq).isSorted().contains(2020L);
    for (Point point : resolved.trace()) {
      double value = host.rows()[(int) point.seq()][2];
      assertThat(point.values()[0]).isCloseTo(value, within(1e-4));
      if (point.seq() >= 2000 && point.seq() < 2040) {
        assertThat(value - point.expected()[0]).isBetween(15.0, 25.0);
      }
    }
  }

  @OnThreeSeeds
  void aLastingFaultIsAdaptedToAndItsRepairIsNoIncident(int seed) {
    Outcome outcome =
        Cases.calm(seed, 14_000, 4).add(0, 3000, 9000, 50).add(1, 9300, 9310, 30).run();
    assertThat(outcome.run().fired())
        .extracting(each -> each.causes().get(0).column(), each -> (each.seq() + 10) / 100)
        .containsExactly(tuple("x0", 30L), tuple("x1", 93L));
    assertThat(resolutions(outcome.run()))
        .containsExactly(Resolution.ADAPTED, Resolution.RECOVERED);
    assertThat(outcome.run().incidents.get(1).trace()).hasSizeLessThan(200);
  }

  @OnThreeSeeds
  void aFaultThatComesBackAfterItsRepairIsNews(int seed) {
    Outcome outcome =
        Cases.calm(seed, 12_000, 4).add(0, 2000, 8000, 50).add(0, 10_000, 10_100, 50).run();
    assertThat(starts(outcome)).extracting(seq -> (seq + 10) / 100).containsExactly(20L, 100L);
  }

  @OnThreeSeeds
  void aDiskThatFillsFasterIsOneIncident(int seed) {
    Case disk = Cases.disk(seed, 14_000);
    IntStream.range(13_000, 14_000).forEach(t -> disk.rows()[t][0] += 0.09 * (t - 13_000));
    assertThat(starts(disk.run())).singleElement().matches(seq -> seq >= 12_990);
  }

  @OnThreeSeeds
  void trivialStepsOfAGaugeAreNone(int seed) {
    Case host = Cases.calm(seed, 14_400, 4).multiply(0, 0, 14_400, 0).add(0, 0, 14_400, 10_000);
    IntStream.range(1, 10).forEach(day -> host.add(0, 1440 * day + 37 * day % 300, 14_400, 1));
    assertThat(starts(host.run())).isEmpty();
  }

  @OnThreeSeeds
  void routinesCeaseToBeIncidents(int seed) {
    int[] defrosts = Cases.defrostStarts(seed, 12_000);
    Outcome outcome = Cases.heatPump(seed, 12_000, Cases.after(defrosts, 10)).run();
    assertThat(starts(outcome)).isNotEmpty().allMatch(seq -> seq < defrosts[10]);
  }

  @OnThreeSeeds
  void aSpikeThatIsSentAgainIsOneIncident(int seed) {
    List<Sample> once = Cases.calm(seed, 4000, 4).add(0, 2801, 2802, 10).samples();
    List<Sample> twice = new ArrayList<>(once.subList(0, 3000));
    twice.addAll(once.subList(2500, 4000));
    assertThat(Recording.of(MONITOR, twice).fired())
        .singleElement()
        .matches(each -> each.seq() <= 2801);
  }

  @OnThreeSeeds
  void aStuckSensorIsOfItsOwnKind(int seed) {
    Case host = Cases.calm(seed, 4000, 4);
    IntStream.range(3000, 3600).forEach(t -> host.rows()[t][1] = host.rows()[2999][1]);
    Recording run = host.run().run();
    assertThat(run.fired()).extracting(Incident::kind).containsExactly(Kind.STUCK);
    assertThat(run.fired().get(0).summary()).startsWith("k: x1 is stuck near ");
    assertThat(resolutions(run)).containsExactly(Resolution.RECOVERED);
  }

  @Test
  void aColumnThatStopsReportingIsSilentUnlessItOftenHasGapsOrIsOff() {
    Case host =
        Cases.calm(0, 6000, 4).add(0, 4500, 5100, Double.NaN).add(2, 3000, 3500, Double.NaN);
    Random random = Cases.random(0);
    IntStream.range(0, 6000)
        .filter(t -> random.nextDouble() < 0.7)
        .forEach(t -> host.rows()[t][1] = Double.NaN);
    Recording run = host.run(MONITOR.withAlertOn("x2", Direction.OFF)).run();

    assertThat(run.incidents)
        .extracting(Incident::kind, Incident::seq, Incident::summary)
        .containsExactly(
            tuple(Kind.SILENT, 4500L, "k: x0 has stopped reporting"),
            tuple(Kind.SILENT, 4500L, "k: x0 has stopped reporting"));
    assertThat(run.incidents.get(1).end())
        .isEqualTo(new Incident.End(5100, host.time(5100), Resolution.RECOVERED));
  }

  @Test
  void minChangeAndAlertOnApplyAndMaskNothing() {
    Case host =
        Cases.calm(0, 6000, 4)
            .add(0, 2000, 2020, 300)
            .add(1, 3000, 3020, -30)
            .add(0, 4000, 4020, 300)
            .add(2, 4000, 4020, 20)
            .add(0, 5000, 5020, 600);
    Outcome outcome = host.run(MONITOR.withMinChange(" X0", 400).withAlertOn("x1", Direction.UP));
    assertThat(outcome.run().fired())
        .extracting(each -> each.causes().get(0).column(), each -> (each.seq() + 10) / 100)
        .containsExactly(tuple("x2", 40L), tuple("x0", 50L));
    assertThat(outcome.alertsOn("x0", 0, 4999)).isEmpty();
    assertThat(outcome.alertsOn("x2", 4000, 4001)).hasSize(1);
  }

  @Test
  void theRarityAloneSetsTheBar() {
    Case host = Cases.calm(0, 5000, 4).add(0, 3000, 3001, 7).add(1, 4000, 4001, 11);
    assertThat(starts(host.run(rarity("1000")))).contains(3000L, 4000L);
    assertThat(starts(host.run(rarity("17h")))).isEqualTo(starts(host.run(rarity("1020"))));
    assertThat(starts(host.run())).containsExactly(4000L);
    assertThat(starts(host.run(rarity("36500d")))).isEmpty();
    for (double rate : new double[] {0.05, 1e-5}) {
      assertThat(starts(host.run(MONITOR.with(Setting.ALERT_RATE, rate))))
          .singleElement()
          .matches(seq -> seq > 3980 && seq <= 4000);
    }
    assertThat(starts(host.run(MONITOR.with(Setting.ALERT_RATE, 0.0)))).isEmpty();
  }

  private static Settings rarity(String text) {
    return MONITOR.withText(Setting.FALSE_INCIDENT_EVERY, text);
  }

  @Test
  void restoresChangeNothing() {
    List<Sample> samples =
        Cases.calm(0, 8000, 4).add(0, 1500, 7000, 50).add(3, 1400, 1700, Double.NaN).samples();
    ModelFactory factory = new ModelFactory(MONITOR);
    Recording broken = new Recording();
    KeyModel model = factory.start("k");
    for (int t = 0; t < samples.size(); t += 20) {
      model.accept(samples.subList(t, t + 20), broken);
      model = factory.restore("k", model.toBytes());
    }
    assertThat(broken.incidents)
        .hasSize(4)
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> a.equals(b), Double.class)
        .isEqualTo(Recording.of(MONITOR, samples).incidents);
  }
}
