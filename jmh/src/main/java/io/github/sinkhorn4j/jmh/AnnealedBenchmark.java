package io.github.sinkhorn4j.jmh;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.annealed.AnnealedSinkhorn;
import io.github.sinkhorn4j.annealed.Variant;
import io.github.sinkhorn4j.jmh.SweepBenchmark.Form;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One annealed step, and one log-domain iteration over the same cost. */
@State(Scope.Benchmark)
public class AnnealedBenchmark {
  /** What a call does. Debiasing only changes a coefficient, so it stands for both forms. */
  public enum Step {
    SINKHORN,
    DEBIASED,
    SYMMETRIC_DEBIASED
  }

  @Param public Step step;

  @Param({"LOG", "MATRIX_FREE"})
  public Form form;

  @Param({"512", "2048"})
  public int size;

  @Param public Precision precision;

  private Runnable pass;

  @Setup
  public void setUp() {
    pass = pass(step, form, size, precision);
  }

  @Benchmark
  public void step() {
    pass.run();
  }

  static Runnable pass(Step step, Form form, int size, Precision precision) {
    Execution usual = Execution.defaults().withPrecision(precision);
    Execution execution = form == Form.MATRIX_FREE ? usual.withMemoryBudget(0) : usual;
    if (step == Step.SINKHORN) {
      return SweepBenchmark.pass(form, size, execution);
    }
    Cost cost =
        form == Form.MATRIX_FREE
            ? Cost.squaredEuclidean(Workloads.uniform(size, 3, 1), Workloads.uniform(size, 3, 2))
            : Cost.of(Workloads.uniform(size, size, 1));
    return AnnealedSinkhorn.withDefaults()
            .withVariant(Variant.valueOf(step.name()))
            .withExecution(execution)
            .start(Problem.of(cost))
        ::step;
  }
}
