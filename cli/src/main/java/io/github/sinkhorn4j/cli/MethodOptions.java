package io.github.sinkhorn4j.cli;

import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.TransportSolver;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** Chooses and sets up the solver of a transport problem. */
final class MethodOptions {
  /** The values of {@code --method}. */
  enum Method {
    AUTO,
    SCALING,
    LOG,
    EXACT;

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
      description = {
        "auto (the default): the fastest safe way to the entropic solution.",
        "scaling, log: the two plain iterations.",
        "exact: the unregularised optimum."
      })
  private Method method = Method.AUTO;

  @Mixin private final EpsilonOption epsilon = new EpsilonOption();

  @Option(
      names = "--rho",
      paramLabel = "R",
      split = ",",
      description =
          "Let mass be created and lost, at this price in cost units. Two values are for the sources and the targets; inf keeps a side's weights.",
      converter = Price.class)
  private List<Double> rho = List.of();

  @Mixin private final ToleranceOption tolerance = new ToleranceOption();

  @Mixin private final LimitOptions limits = new LimitOptions();

  String name() {
    return method.toString();
  }

  /** The solver. Refuses any option that it would ignore. */
  TransportSolver solver(Execution execution, Monitor monitor) {
    return switch (method) {
      case AUTO, SCALING, LOG -> monitor.watch(sinkhorn(execution, monitor), execution, limits);
      case EXACT -> monitor.watch(exact(execution), execution, limits);
    };
  }

  private Sinkhorn sinkhorn(Execution execution, Monitor monitor) {
    if (!rho.isEmpty()) {
      Usage.refuse(
          command, "an unbalanced plan (--rho), which has no marginals to meet", "--round");
    }
    if (rho.size() > 2) {
      throw Usage.error(command, "--rho takes one value, or one for each side");
    }
    monitor.towards(tolerance.orDefault(execution));
    Sinkhorn solver = Sinkhorn.withDefaults().withMethod(Sinkhorn.Method.valueOf(method.name()));
    return tolerance.apply(epsilon.apply(solver, Sinkhorn::withEpsilon), Sinkhorn::withTolerance);
  }

  private ExactTransport exact(Execution execution) {
    refuse("--epsilon", "--rho", "--tolerance");
    if (execution.precision() == Precision.FLOAT32) {
      Usage.refuse(command, "--method exact, which always works in float64", "--precision");
    }
    return ExactTransport.withDefaults();
  }

  private void refuse(String... options) {
    Usage.refuse(command, "--method " + method, options);
  }

  /** Applies {@code --rho}, or else insists on equal totals. */
  Instance relax(Instance instance) {
    Problem problem =
        rho.isEmpty()
            ? instance.problem()
            : instance.problem().withRho(rho.get(0), rho.get(rho.size() - 1));
    return problem.isBalanced()
        ? instance.requireBalanced(", or --rho for unbalanced transport")
        : instance.withProblem(problem);
  }

  /** Replaces the usual advice where it would name options that this method refuses. */
  void advise(Result result) {
    if (method == Method.EXACT) {
      result.advice(
          "The plan is feasible but may not be optimal. Raise or drop --max-iterations and --time-limit.");
    }
  }

  static final class MethodName implements ITypeConverter<Method> {
    @Override
    public Method convert(String name) {
      List<Method> methods = List.of(Method.values());
      return Usage.choose(name, methods.stream().map(Method::toString).toList(), methods);
    }
  }

  static final class Price implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        double price =
            text.matches("(?i)inf(inity)?") ? Double.POSITIVE_INFINITY : Double.parseDouble(text);
        if (price > 0) {
          return price;
        }
      } catch (NumberFormatException e) {
        throw new TypeConversionException("'" + text + "' is not a number");
      }
      throw new TypeConversionException("rho must be positive, but is " + text);
    }
  }
}
