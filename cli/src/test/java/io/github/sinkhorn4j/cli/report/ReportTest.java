package io.github.sinkhorn4j.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.sinkhorn4j.cli.report.PlanDigest.Flow;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReportTest {
  private final Report report = new Report("Title", "Done.", Map.of(), "");

  @Test
  void staysSmallForALargeProblem() {
    Random random = new Random(1);
    int size = 100_000;
    double[][] points =
        Stream.generate(() -> random.doubles(2).toArray()).limit(size).toArray(double[][]::new);
    Side side = new Side(size, null, points);
    PlanDigest plan = new PlanDigest(side, side);
    Curve curve = new Curve("Error");
    for (int i = 0; i < 5 * size; i++) {
      plan.add(i % size, random.nextInt(size), random.nextDouble());
      curve.add(i, 1.0 / (i + 1));
    }
    plan.add(3, 4, 2);
    report.plan(plan);
    report.logCurves("Convergence", "iteration", "", curve);
    assertThat(report.toHtml()).hasSizeLessThan(300_000).contains("Points and flows");
    assertThat(plan.largestFlows(1)).containsExactly(new Flow(3, 4, 2));
    assertThat(curve.points().get(curve.points().size() - 1).x()).isEqualTo(5 * size - 1);
  }

  @Test
  void drawsASinglePointThatSendsNothing() {
    Side side = new Side(1, null, new double[][] {{0, 0}});
    Curve curve = new Curve("Error");
    curve.add(1, 0);
    report.plan(new PlanDigest(side, side));
    report.logCurves("Convergence", "iteration", "", curve);
    report.histogram("Barycenter", new double[] {1});
    assertThat(report.toHtml()).contains("<circle").doesNotContain("NaN", "Infinity");
  }

  @Test
  void printedBoundsAreRoundedOutwards() {
    assertThat(Text.lowerBound(1.23456789)).isEqualTo("1.234567");
    assertThat(Text.upperBound(1.23456701)).isEqualTo("1.234568");
    assertThat(Text.lowerBound(-1.23456701e-20)).isEqualTo("-1.234568e-20");
  }
}
