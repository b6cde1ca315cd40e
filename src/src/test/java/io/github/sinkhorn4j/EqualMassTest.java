package io.github.sinkhorn4j;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.github.sinkhorn4j.barycenter.Barycenter;
import io.github.sinkhorn4j.batch.Pairwise;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.mirror.TensorMirrorSinkhorn;
import io.github.sinkhorn4j.mirror.TensorObjective;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EqualMassTest {
  private static final double[] ENTRIES = {0, 1, 1, 0};
  private static final Cost COST = Cost.of(2, 2, ENTRIES);
  private static final List<BiConsumer<double[], double[]>> SOLVES =
      List.of(
          (a, b) -> Sinkhorn.withDefaults().solve(Problem.of(COST).withWeights(a, b)),
          (a, b) -> ExactTransport.withDefaults().solve(Problem.of(COST).withWeights(a, b)),
          (a, b) -> Pairwise.withDefaults().solve(COST, new double[][] {a, b}),
          (a, b) -> Barycenter.withDefaults().solve(COST, new double[][] {a, b}),
          (a, b) ->
              TensorMirrorSinkhorn.withDefaults()
                  .withMaxIterations(5)
                  .solve(TensorObjective.linear(ENTRIES), a, b));

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1, 1e12})
  void totalsAreComparedRelativeToTheirSize(double unit) {
    double[] weights = {unit, 3 * unit};
    double[] nearlyEqual = {2 * unit, (2 + 1e-9) * unit};
    double[] heavier = {2 * unit, 2.001 * unit};
    for (BiConsumer<double[], double[]> solve : SOLVES) {
      assertThatNoException().isThrownBy(() -> solve.accept(weights, nearlyEqual));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> solve.accept(weights, heavier))
          .withMessageContaining("masses differ");
    }
  }
}
