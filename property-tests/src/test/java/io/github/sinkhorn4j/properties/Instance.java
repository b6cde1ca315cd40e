package io.github.sinkhorn4j.properties;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.RandomDistribution;

/**
 * A small random problem between two planar clouds, with the squared Euclidean cost. Its weights
 * are whole counts out of {@link #UNITS}, so that an integer flow solver can find the exact
 * optimum. Some weights are zero if the instance allows it.
 */
public record Instance(
    long seed, double[][] x, double[][] y, double[][] cost, double[] a, double[] b) {
  public static final int UNITS = 1000;

  /** Instances with up to so many points a side. */
  public static Arbitrary<Instance> upTo(int points, boolean zeroWeights) {
    return Arbitraries.longs()
        .withDistribution(RandomDistribution.uniform())
        .withoutEdgeCases()
        .map(seed -> random(seed, points, zeroWeights));
  }

  public static Instance random(long seed, int maxPoints, boolean zeroWeights) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] x = cloud(random, 1 + random.nextInt(maxPoints));
    double[][] y = cloud(random, 1 + random.nextInt(maxPoints));
    double[][] cost = new double[x.length][y.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < y.length; j++) {
        cost[i][j] = Math.pow(x[i][0] - y[j][0], 2) + Math.pow(x[i][1] - y[j][1], 2);
      }
    }
    return new Instance(
        seed,
        x,
        y,
        cost,
        weights(random, x.length, zeroWeights),
        weights(random, y.length, zeroWeights));
  }

  /** The problem over the dense matrix. */
  public Problem problem() {
    return problem(cost);
  }

  /** The problem with these weights over another matrix. */
  public Problem problem(double[][] otherCost) {
    return Problem.of(Cost.of(otherCost)).withWeights(a, b);
  }

  /** The problem over the clouds. */
  public Problem cloudProblem() {
    return Problem.of(Cost.squaredEuclidean(x, y)).withWeights(a, b);
  }

  private static double[][] cloud(SplittableRandom random, int size) {
    return Stream.generate(() -> random.doubles(2).toArray()).limit(size).toArray(double[][]::new);
  }

  private static double[] weights(SplittableRandom random, int size, boolean zeros) {
    int[] counts = new int[size];
    int[] open =
        IntStream.range(0, size)
            .filter(k -> !zeros || k == size / 2 || random.nextInt(4) > 0)
            .toArray();
    for (int unit = 0; unit < UNITS; unit++) {
      // The square makes the weights uneven.
      counts[
          open[
              unit < open.length
                  ? unit
                  : (int) (Math.pow(random.nextDouble(), 2) * open.length)]]++;
    }
    return Arrays.stream(counts).mapToDouble(count -> (double) count / UNITS).toArray();
  }

  @Override
  public String toString() {
    return "Instance[seed=" + seed + ", " + x.length + " x " + y.length + "]";
  }
}
