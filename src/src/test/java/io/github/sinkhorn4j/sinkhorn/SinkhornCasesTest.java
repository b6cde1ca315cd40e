package io.github.sinkhorn4j.sinkhorn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.sinkhorn4j.Cases;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.Status;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SinkhornCasesTest {
  static Stream<Arguments> cases() {
    return Cases.of("entropic").stream()
        .flatMap(c -> Stream.of(Sinkhorn.Method.values()).map(method -> Arguments.of(c, method)));
  }

  static Stream<Arguments> float32Cases() {
    return cases().filter(arguments -> ((Cases.Case) arguments.get()[0]).has("rtol32"));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void float64(Cases.Case c, Sinkhorn.Method method) {
    Solution solution =
        Sinkhorn.withDefaults()
            .withMethod(method)
            .withEpsilon(c.number("epsilon"))
            .withTolerance(1e-9)
            .solve(c.problem());
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    c.check(solution, Precision.FLOAT64);
    assertThat(solution.plan().rounded().marginalError()).isLessThan(1e-14);
    assertThat(solution.bounds().lower()).isLessThanOrEqualTo(solution.bounds().upper());
  }

  @ParameterizedTest
  @MethodSource("float32Cases")
  void float32(Cases.Case c, Sinkhorn.Method method) {
    Solution solution =
        Sinkhorn.withDefaults()
            .withMethod(method)
            .withEpsilon(c.number("epsilon"))
            .withExecution(Execution.defaults().withPrecision(Precision.FLOAT32))
            .solve(c.problem());
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    c.check(solution, Precision.FLOAT32);
  }

  @Test
  void refusesTheErrorCases() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve("error-infeasible-forbidden"))
        .withMessageContainingAll("infeasible", "forbidden", "rows [0, 1]", "columns [0]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve("error-masses-1-vs-2"))
        .withMessageContainingAll("1.0", "2.0", "normalize", "unbalanced");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve("error-nan-cost"))
        .withMessageContainingAll("NaN", "row 1, column 1");
  }

  private static void solve(String name) {
    Sinkhorn.withDefaults().solve(Cases.named(name).problem());
  }
}
