package io.github.sinkhorn4j.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Potentials;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.online.OnlineSinkhorn;
import io.github.sinkhorn4j.online.OnlineSinkhorn.Updates;
import io.github.sinkhorn4j.online.OnlineTransport;
import io.github.sinkhorn4j.online.SubsampledTransport;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.data.Offset;

@PropertyDefaults(tries = 100)
class OnlineSinkhornProperties {
  private static final Offset<Double> EXACT = within(1e-10);
  private static final int STEPS = 6;

  /** Two finite supports, and for each step its size and its draws from them. */
  record Draws(
      double[][] x, double[][] y, double epsilon, double[] sizes, int[][] rows, int[][] columns) {
    static Draws of(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      int dimension = random.nextInt(1, 6);
      double[][] x = cloud(random, dimension);
      double[][] y = cloud(random, dimension);
      return new Draws(
          x,
          y,
          random.nextDouble(0.3, 3),
          vector(STEPS, t -> t == 0 || random.nextInt(8) == 0 ? 1 : random.nextDouble(0.01, 1)),
          batches(random, x.length),
          batches(random, y.length));
    }

    private static double[][] cloud(SplittableRandom random, int dimension) {
      return Stream.generate(() -> random.doubles(dimension, -1, 1).toArray())
          .limit(random.nextInt(1, 10))
          .toArray(double[][]::new);
    }

    private static int[][] batches(SplittableRandom random, int size) {
      return Stream.generate(() -> random.ints(random.nextInt(1, 8), 0, size).toArray())
          .limit(STEPS)
          .toArray(int[][]::new);
    }

    OnlineSinkhorn solver() {
      return OnlineSinkhorn.withDefaults()
          .withEpsilon(epsilon)
          .withInitialRefits(0)
          .withStepSizes(t -> sizes[(int) t]);
    }

    OnlineTransport step(OnlineTransport transport, int t) {
      return transport.update(pick(x, rows[t]), pick(y, columns[t]));
    }

    OnlineTransport run(OnlineSinkhorn solver) {
      OnlineTransport transport = solver.start();
      IntStream.range(0, STEPS).forEach(t -> step(transport, t));
      return transport;
    }

    double[][] cost() {
      return Arrays.stream(x)
          .map(from -> vector(y.length, j -> squaredDistance(from, y[j])))
          .toArray(double[][]::new);
    }

    /** The frequencies of the draws since the last step of size 1. */
    double[] stored(int[][] batches, int size) {
      int first = IntStream.range(0, STEPS).filter(t -> sizes[t] == 1).max().orElseThrow();
      return frequencies(
          Arrays.stream(batches, first, STEPS).flatMapToInt(Arrays::stream).toArray(), size);
    }

    double[] a() {
      return stored(rows, x.length);
    }

    double[] b() {
      return stored(columns, y.length);
    }

    /** The dual objective of the stored samples. */
    double dual(double[] f, double[] g) {
      double[] transform = Reference.softMin(cost(), g, b(), epsilon);
      double mass = dot(a(), vector(f.length, i -> Math.exp((f[i] - transform[i]) / epsilon)));
      return dot(a(), f) + dot(b(), g) - epsilon * (mass - 1);
    }
  }

  @Provide
  Arbitrary<Draws> draws() {
    return Arbitraries.longs().map(Draws::of);
  }

  private static double[] vector(int length, IntToDoubleFunction entry) {
    return IntStream.range(0, length).mapToDouble(entry).toArray();
  }

  private static double dot(double[] x, double[] y) {
    return Arrays.stream(vector(x.length, i -> x[i] * y[i])).sum();
  }

  private static double squaredDistance(double[] x, double[] y) {
    double[] difference = vector(x.length, k -> x[k] - y[k]);
    return dot(difference, difference);
  }

  private static double[][] pick(double[][] points, int[] indices) {
    return Arrays.stream(indices).mapToObj(i -> points[i]).toArray(double[][]::new);
  }

  private static double[] frequencies(int[] indices, int size) {
    return vector(
        size, k -> Arrays.stream(indices).filter(i -> i == k).count() / (double) indices.length);
  }

  private static double[] scaled(double[] x, double factor) {
    return vector(x.length, i -> factor * x[i]);
  }

  private static double[] plus(double[] x, double constant) {
    return vector(x.length, i -> x[i] + constant);
  }

  private static double[] measure(double[] weights, double[] potential, double epsilon) {
    return vector(weights.length, i -> weights[i] * Math.exp(potential[i] / epsilon));
  }

  /**
   * A stochastic mirror step on KL(a|μ) + KL(b|ν) + μᵀKν − 1. The mirror map is μ ↦ −a/μ, and the
   * gradient is −a/μ + Kν, with ν reweighted by the batch.
   */
  private static double[] mirrorStep(
      double[] mu,
      double[] a,
      double[][] kernel,
      double[] nu,
      double[] b,
      int[] batch,
      double eta) {
    double[] drawn = frequencies(batch, b.length);
    double[] sampled = vector(b.length, j -> drawn[j] * nu[j] / b[j]);
    return vector(
        a.length,
        i -> {
          double gradient = -a[i] / mu[i] + dot(kernel[i], sampled);
          return -a[i] / (-a[i] / mu[i] - eta * gradient);
        });
  }

  @Property(seed = "1")
  void aStepIsStochasticMirrorDescent(
      @ForAll("draws") Draws d, @ForAll Updates updates, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] a = random.doubles(d.x.length, 0.1, 1).toArray();
    double[] b = random.doubles(d.y.length, 0.1, 1).toArray();
    double[][] kernel =
        Arrays.stream(d.cost())
            .map(row -> vector(row.length, j -> Math.exp(-row[j] / d.epsilon)))
            .toArray(double[][]::new);
    OnlineTransport transport = d.step(d.solver().withUpdates(updates).start(), 0);
    for (int t = 1; t < STEPS; t++) {
      double[] mu = measure(a, transport.sourcePotential(d.x), d.epsilon);
      double[] nu = measure(b, transport.targetPotential(d.y), d.epsilon);
      double[] nextMu = mirrorStep(mu, a, kernel, nu, b, d.columns[t], d.sizes[t]);
      double[] usedMu = updates == Updates.ALTERNATING ? nextMu : mu;
      double[] nextNu =
          mirrorStep(nu, b, Reference.transpose(kernel), usedMu, a, d.rows[t], d.sizes[t]);
      d.step(transport, t);
      assertThat(transport.sourcePotential(d.x))
          .containsExactly(vector(a.length, i -> d.epsilon * Math.log(nextMu[i] / a[i])), EXACT);
      assertThat(transport.targetPotential(d.y))
          .containsExactly(vector(b.length, j -> d.epsilon * Math.log(nextNu[j] / b[j])), EXACT);
    }
  }

  @Property(seed = "2")
  void fullBatchesWithUnitStepsAreSinkhorn(@ForAll("draws") Draws d) {
    double[] a = frequencies(d.rows[0], d.x.length);
    double[] b = frequencies(d.columns[0], d.y.length);
    OnlineTransport transport =
        OnlineSinkhorn.randomized().withEpsilon(d.epsilon).withInitialRefits(0).start();
    double[] g = new double[b.length];
    double running = 0;
    for (int t = 0; t < STEPS; t++) {
      double[] f = Reference.softMin(d.cost(), g, b, d.epsilon);
      running += 2.0 / (t + 2) * (dot(a, f) + dot(b, g) - running);
      g = Reference.softMin(Reference.transpose(d.cost()), f, a, d.epsilon);
      d.step(transport, 0);
      assertThat(transport.sourcePotential(d.x)).containsExactly(f, EXACT);
      assertThat(transport.targetPotential(d.y)).containsExactly(g, EXACT);
      assertThat(transport.objective()).isCloseTo(running, EXACT);
    }
  }

  @Property(seed = "3")
  void theSubsampledFormEqualsTheStreamOnTheSameDraws(
      @ForAll("draws") Draws d,
      @ForAll Updates updates,
      @ForAll boolean averaging,
      @ForAll boolean stored,
      @ForAll @IntRange(max = 3) int refits) {
    OnlineSinkhorn plain = d.solver().withUpdates(updates).withInitialRefits(refits);
    OnlineSinkhorn solver = averaging ? plain.withAveraging() : plain;
    SubsampledTransport discrete =
        solver.start(Problem.of(stored ? Cost.of(d.cost()) : Cost.squaredEuclidean(d.x, d.y)));
    IntStream.range(0, STEPS).forEach(t -> discrete.update(d.rows[t], d.columns[t]));
    OnlineTransport stream = d.run(solver);
    Potentials potentials = discrete.potentials();
    assertThat(potentials.source()).containsExactly(stream.sourcePotential(d.x), EXACT);
    assertThat(potentials.target()).containsExactly(stream.targetPotential(d.y), EXACT);
    assertThat(discrete.objective()).isCloseTo(stream.objective(), EXACT);
  }

  @Property(seed = "4")
  void dividingPointsByRootEpsilonDividesPotentialsByEpsilon(@ForAll("draws") Draws d) {
    double factor = 1 / Math.sqrt(d.epsilon);
    double[][] x = Arrays.stream(d.x).map(p -> scaled(p, factor)).toArray(double[][]::new);
    double[][] y = Arrays.stream(d.y).map(p -> scaled(p, factor)).toArray(double[][]::new);
    Draws unit = new Draws(x, y, 1, d.sizes, d.rows, d.columns);
    OnlineTransport original = d.run(d.solver());
    OnlineTransport rescaled = unit.run(unit.solver());
    assertThat(rescaled.sourcePotential(x))
        .containsExactly(scaled(original.sourcePotential(d.x), 1 / d.epsilon), EXACT);
    assertThat(rescaled.targetPotential(y))
        .containsExactly(scaled(original.targetPotential(d.y), 1 / d.epsilon), EXACT);
  }

  @Property(seed = "5")
  void theSampleObjectiveIgnoresConstantsInThePotentials(
      @ForAll("draws") Draws d,
      @ForAll boolean averaging,
      @ForAll @DoubleRange(min = -50, max = 50) double inF,
      @ForAll @DoubleRange(min = -50, max = 50) double inG) {
    OnlineTransport transport = d.run(averaging ? d.solver().withAveraging() : d.solver());
    double[] f = plus(transport.sourcePotential(d.x), inF);
    double[] g = plus(transport.targetPotential(d.y), inG);
    double[] fromG = Reference.softMin(d.cost(), g, d.b(), d.epsilon);
    double[] fromF = Reference.softMin(Reference.transpose(d.cost()), f, d.a(), d.epsilon);
    double expected = (dot(d.a(), f) + dot(d.a(), fromG) + dot(d.b(), g) + dot(d.b(), fromF)) / 2;
    assertThat(transport.sampleObjective()).isCloseTo(expected, EXACT);
  }

  @Property(seed = "6")
  void theSampleObjectiveIsBelowTheSamplesOptimumAndReachesIt(@ForAll("draws") Draws d) {
    double[][] plan = Reference.sinkhorn(d.cost(), d.a(), d.b(), d.epsilon, 2000);
    double optimum = Reference.cost(plan, d.cost()) + d.epsilon * Reference.kl(plan, d.a(), d.b());
    // At a small marginal error, the plan's objective is that close to the optimum.
    double slack = 1e-10 + 20 * Reference.marginalError(plan, d.a(), d.b());
    OnlineTransport transport = d.run(d.solver());
    assertThat(transport.sampleObjective()).isLessThanOrEqualTo(optimum + slack);
    assertThat(transport.refit(2000).sampleObjective()).isCloseTo(optimum, within(slack));
  }

  @Property(seed = "7")
  void aRefitIsASinkhornIterationAndNeverLowersTheDual(@ForAll("draws") Draws d) {
    OnlineTransport transport = d.run(d.solver());
    for (int k = 0; k < 4; k++) {
      double[] g = transport.targetPotential(d.y);
      double before = d.dual(transport.sourcePotential(d.x), g);
      double[] f = transport.refit(1).sourcePotential(d.x);
      assertThat(f).containsExactly(Reference.softMin(d.cost(), g, d.b(), d.epsilon), EXACT);
      assertThat(d.dual(f, transport.targetPotential(d.y))).isGreaterThanOrEqualTo(before - 1e-10);
    }
  }

  @Property(seed = "8")
  void aClusterForEachAtomChangesNothing(@ForAll("draws") Draws d) {
    OnlineTransport whole = d.run(d.solver());
    // Repeated draws make the same atom, so the support's size is enough.
    OnlineTransport compressed = d.run(d.solver()).compress(Math.max(d.x.length, d.y.length));
    assertThat(compressed.sourceAtoms()).isLessThanOrEqualTo(Math.max(d.x.length, d.y.length));
    assertThat(compressed.sourcePotential(d.y)).containsExactly(whole.sourcePotential(d.y), EXACT);
    assertThat(compressed.targetPotential(d.x)).containsExactly(whole.targetPotential(d.x), EXACT);
  }

  @Property(seed = "9")
  void averagingTakesTheMeanOfTheMixturesAndIsNeverFedBack(@ForAll("draws") Draws d) {
    OnlineTransport plain = d.solver().withInitialRefits(2).start();
    double[] mean = new double[d.x.length];
    for (int t = 0; t < STEPS; t++) {
      double[] f = d.step(plain, t).sourcePotential(d.x);
      for (int i = 0; i < f.length; i++) {
        mean[i] += 2.0 / (t + 2) * (Math.exp(-f[i] / d.epsilon) - mean[i]);
      }
    }
    OnlineTransport averaged = d.run(d.solver().withInitialRefits(2).withAveraging());
    assertThat(averaged.sourcePotential(d.x))
        .containsExactly(vector(mean.length, i -> -d.epsilon * Math.log(mean[i])), EXACT);
    assertThat(averaged.objective()).isEqualTo(plain.objective());
  }

  @Property(seed = "10")
  void theMapIsTheGradientStepOfThePotential(@ForAll("draws") Draws d) {
    OnlineTransport transport = d.run(d.solver());
    double[] point = d.x[0];
    double[] mapped = transport.transportMap(new double[][] {point})[0];
    for (int k = 0; k < point.length; k++) {
      double[][] beside = {point.clone(), point.clone()};
      beside[0][k] -= 1e-5;
      beside[1][k] += 1e-5;
      double[] f = transport.sourcePotential(beside);
      assertThat(mapped[k]).isCloseTo(point[k] - (f[1] - f[0]) / 2e-5 / 2, within(1e-7));
    }
  }
}
