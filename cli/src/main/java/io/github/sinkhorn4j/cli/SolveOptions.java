package io.github.sinkhorn4j.cli;

import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Plan;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.TransportSolver;
import io.github.sinkhorn4j.cli.io.Outputs;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Solves a problem by the method asked for, and shows and writes the result. */
final class SolveOptions {
  /** The values of {@code --method}. */
  enum Method {
    AUTO,
    SCALING,
    LOG;

    @Override
    public String toString() {
      return Usage.nameOf(this).replace('_', '-');
    }
  }

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--method",
      paramLabel = "M",
      converter = MethodName.class,
      description =
          "${COMPLETION-CANDIDATES}. The default, auto, is the fastest safe way to the entropic"
              + " solution.")
  private Method method = Method.AUTO;

  @Mixin private final EpsilonOption epsilon = new EpsilonOption();
  @Mixin private final ToleranceOption tolerance = new ToleranceOption();
  @Mixin private final LimitOptions limits = new LimitOptions();
  @Mixin private final ResultOptions results = new ResultOptions();
  @Mixin private final PlanOptions planFiles = new PlanOptions();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The same as --plan.")
  private @Nullable Path output;

  @Mixin private final ExecutionOptions executionOptions = new ExecutionOptions();

  /** Checks every option, and only then reads the problem. Returns the exit code. */
  int solve(Supplier<Instance> reader, Consumer<Result> additions) {
    if (output != null && Outputs.hasExtension(output, "png")) {
      throw Usage.error(command, "a plan is not an image: --output must end in .csv or .npy");
    }
    planFiles.check(output);
    Execution execution = executionOptions.execution();
    Monitor monitor = new Monitor(command);
    TransportSolver solver = solver(execution, monitor);
    Instance instance = reader.get().requireBalanced("");

    Solution solution = monitor.time(() -> solver.solve(instance.problem()));

    Plan plan = planFiles.chosen(solution.plan());
    Result result = SolutionResult.of(instance, solution, method.toString(), execution, monitor);
    SolutionResult.addPlan(result, instance, plan, monitor, results.isForPeople());
    additions.accept(result);
    return results.finish(
        result,
        () -> {
          planFiles.write(plan, instance.sources(), instance.targets());
          planFiles.write(solution::potentials, instance.sources(), instance.targets());
          if (output != null) {
            planFiles.writePlan(output, plan, instance.sources(), instance.targets());
          }
        });
  }

  private TransportSolver solver(Execution execution, Monitor monitor) {
    Sinkhorn solver = Sinkhorn.withDefaults().withMethod(Sinkhorn.Method.valueOf(method.name()));
    solver = tolerance.apply(epsilon.apply(solver, Sinkhorn::withEpsilon), Sinkhorn::withTolerance);
    return monitor.towards(tolerance.orDefault(execution)).watch(solver, execution, limits);
  }

  static final class MethodName implements ITypeConverter<Method> {
    @Override
    public Method convert(String name) {
      List<Method> methods = List.of(Method.values());
      return Usage.choose(name, methods.stream().map(Method::toString).toList(), methods);
    }
  }
}
