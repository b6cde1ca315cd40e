package io.github.sinkhorn4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PlanTest {
  private static final double[][] COST = {{0, 5, 9}, {7, 7, 7}, {9, 1, 0}};
  private static final Problem PROBLEM =
      Problem.of(Cost.of(COST)).withWeights(new double[] {3, 0, 7}, new double[] {2, 3, 5});

  // The unique exact optimum, which ε = 0.01 matches to round-off.
  private static final double[][] EXPECTED = {{2, 1, 0}, {0, 0, 0}, {0, 2, 5}};

  static Stream<Plan> plans() {
    Plan plan =
        Sinkhorn.withDefaults().withEpsilon(0.01).withTolerance(1e-12).solve(PROBLEM).plan();
    return Stream.of(plan, plan.rounded());
  }

  private static void assertClose(double[] actual, double... expected) {
    assertThat(actual).containsExactly(expected, within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("plans")
  void everyViewAgrees(Plan plan) {
    for (int i = 0; i < 3; i++) {
      assertClose(plan.row(i), EXPECTED[i]);
      assertClose(plan.toDense()[i], EXPECTED[i]);
      assertClose(new double[] {plan.get(i, 0), plan.get(i, 1), plan.get(i, 2)}, EXPECTED[i]);
    }
    assertClose(plan.sourceMarginal(), 3, 0, 7);
    assertClose(plan.targetMarginal(), 2, 3, 5);
    assertClose(plan.times(new double[] {1, 10, -1}), 12, 0, 15);
    assertClose(plan.transposeTimes(new double[] {1, 10, -1}), 2, -1, -5);
    assertThat(plan.cost()).isCloseTo(7, within(1e-10));
    assertThat(plan.bestMatches()).containsExactly(0, -1, 2);
    assertThat(
            plan.entriesAbove(1.5)
                .parallel()
                .map(
                    entry ->
                        entry.source() + ">" + entry.target() + ":" + Math.round(entry.mass())))
        .containsExactly("0>0:2", "2>1:2", "2>2:5");
    assertThat(plan.entriesAbove(0)).noneMatch(entry -> entry.source() == 1);
    double[][] mapped = plan.barycentricMap(new double[][] {{0, 1}, {21, 1}, {42, 1}});
    assertClose(mapped[0], 7, 1);
    assertClose(mapped[1], 27.3, 1);
    assertClose(mapped[2], 36, 1);
  }

  @ParameterizedTest
  @MethodSource("plans")
  void refusesArgumentsThatDoNotFit(Plan plan) {
    assertThatIllegalArgumentException().isThrownBy(() -> plan.times(new double[2]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plan.transposeTimes(new double[] {0, 0, Double.NaN}));
    assertThatIllegalArgumentException().isThrownBy(() -> plan.barycentricMap(new double[2][1]));
    assertThatIllegalArgumentException().isThrownBy(() -> plan.entriesAbove(-1));
    assertThatThrownBy(() -> plan.get(0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> plan.row(-1)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void boundsKnowTheirGap() {
    assertThat(new Bounds(-4, 1).gap()).isEqualTo(5);
    assertThat(new Bounds(-4, 1).relativeGap()).isEqualTo(1.25);
    assertThat(new Bounds(0, 0).relativeGap()).isZero();
  }
}
