package io.github.sinkhorn4j.jmh;

import io.github.sinkhorn4j.Cost;
import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Problem;
import io.github.sinkhorn4j.Solution;
import io.github.sinkhorn4j.TransportSolver;
import io.github.sinkhorn4j.batch.Batch;
import io.github.sinkhorn4j.batch.Outcome;
import io.github.sinkhorn4j.batch.Pairwise;
import io.github.sinkhorn4j.batch.PairwiseCosts;
import io.github.sinkhorn4j.cli.io.Inputs;
import io.github.sinkhorn4j.exact.ExactTransport;
import io.github.sinkhorn4j.experiments.Options;
import io.github.sinkhorn4j.experiments.Report;
import io.github.sinkhorn4j.sinkhorn.Sinkhorn;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Batches beside POT, and a long run of small solves. Parts: independent, pairwise, endurance. */
public final class BatchesSuite {
  private static final int SIDE = 32;
  private static final int PROBLEMS = 200;
  private static final int IMAGE_SIDE = 28;
  private static final int PEER_SOURCES = 2;

  // POT stops on an L2 norm, which is never above the L1 norm that we stop on.
  private static final double TOLERANCE = 1e-6;

  private BatchesSuite() {}

  public static void main(String[] args) throws IOException {
    Options options = Options.parse(args);
    Report report = new Report(options, "batches", "Batches", "jmh/run batches --data DATA");
    try (Peer peer = new Peer("batches.py")) {
      report
          .paragraph(peer.description())
          .paragraph(
              """
              We stop at an L1 marginal error of 1e-6. POT gets the same number for its L2 norm, and
              the tables give the largest L1 error that this leaves it with (of the first 20 small problems). "Costs differ by" is the
              largest relative difference between the two sides.
              """);
      if (options.wants("independent")) {
        independent(report, peer);
      }
      if (options.wants("pairwise")) {
        pairwise(report, peer, options);
      }
    }
    if (options.wants("endurance")) {
      endurance(report);
    }
    report.write();
  }

  private static void independent(Report report, Peer peer) throws IOException {
    report
        .section("Independent problems")
        .paragraph(
            """
            200 problems of 32 × 32, each with its own cost matrix and random weights, against a loop
            over `ot.sinkhorn2`. The costs are between 2-D clouds (uniform against two Gaussians),
            scaled to a largest entry of 1, or uniformly random. Our time includes checking the input.
            """)
        .table(
            "Costs",
            "ε",
            "Ours, µs each",
            "POT, µs each",
            "Speed-up",
            "Target",
            "POT's error",
            "Costs differ by");
    double[][] clouds =
        IntStream.range(0, PROBLEMS).mapToObj(k -> cloudCost(SIDE, k)).toArray(double[][]::new);
    // On one thread, so that the JIT compiler has a core of its own.
    Batch alone =
        Batch.of(
            Sinkhorn.withDefaults()
                .withEpsilon(0.02)
                .withExecution(Execution.defaults().withThreads(1)));
    Timing.warmUp(5, () -> alone.solve(PROBLEMS, k -> Problem.of(Cost.of(SIDE, SIDE, clouds[k]))));
    for (double epsilon : new double[] {0.05, 0.01, 0.002}) {
      independentRow(report, peer, "Clouds", clouds, epsilon);
    }
    for (double epsilon : new double[] {0.1, 0.01}) {
      independentRow(report, peer, "Random", Workloads.uniform(PROBLEMS, SIDE * SIDE, 3), epsilon);
    }
  }

  private static void independentRow(
      Report report, Peer peer, String name, double[][] costs, double epsilon) throws IOException {
    double[][] a = normalized(Workloads.uniform(PROBLEMS, SIDE, 1));
    double[][] b = normalized(Workloads.uniform(PROBLEMS, SIDE, 2));
    peer.send("a", a);
    peer.send("b", b);
    peer.send("costs", costs);
    IntFunction<Problem> problems =
        k -> Problem.of(Cost.of(SIDE, SIDE, costs[k])).withWeights(a[k], b[k]);
    Batch batch = Batch.of(Sinkhorn.withDefaults().withEpsilon(epsilon));
    // The JIT compiler has the other core while the peer works.
    Timing.warmUp(0.7, () -> batch.solve(PROBLEMS, problems));
    double[] theirs = peer.call("loop", epsilon, TOLERANCE);
    Timing.warmUp(0.5, () -> batch.solve(PROBLEMS, problems));
    double ours = Timing.medianSeconds(51, () -> batch.solve(PROBLEMS, problems));
    double[] found =
        batch.solve(PROBLEMS, problems).stream().mapToDouble(BatchesSuite::convergedCost).toArray();
    report.row(
        name,
        epsilon,
        1e6 * ours / PROBLEMS,
        1e6 * theirs[0] / PROBLEMS,
        Report.times(theirs[0] / ours),
        verdict(theirs[0] / ours, 40),
        theirs[1],
        difference(found, theirs, 2));
  }

  private static double convergedCost(Outcome outcome) {
    Solution solution = outcome.orElseThrow();
    if (!solution.status().isSuccess()) {
      throw new IllegalStateException(solution.toString());
    }
    return solution.cost();
  }

  private static void pairwise(Report report, Peer peer, Options options) throws IOException {
    report
        .section("Many histograms over one cost")
        .paragraph(
            """
            All the costs between MNIST images, with the squared Euclidean cost on the 28 × 28 grid,
            against `ot.sinkhorn2` with one source and every target in a call. POT is given only the
            source's occupied bins. Its time is extrapolated from 2 evenly spaced sources. We use the
            cost's symmetry, and POT could be called so as to do the same, so the speed-up per pair
            solved is about half the whole one; the target is judged by that. The dense images have one
            grey level added to every pixel, so that no bin is empty. POT is faster when it is given
            one pair at a time, on the occupied bins of both; the last column is our speed-up per pair
            solved over that loop, timed on 10 pairs.
            """)
        .table(
            "Images",
            "ε",
            "Ours, s",
            "POT, s",
            "Speed-up",
            "Per pair solved",
            "Target",
            "POT's error",
            "Costs differ by",
            "Over a loop");
    double[][] images =
        Inputs.withDefaults().histograms(options.dataFile("mnist-200.npy")).values();
    double[][] few =
        IntStream.range(0, images.length / 4).mapToObj(k -> images[4 * k]).toArray(double[][]::new);
    double[][] dense =
        Arrays.stream(few)
            .map(row -> Arrays.stream(row).map(grey -> grey + 1).toArray())
            .toArray(double[][]::new);
    double[][] cost = new double[IMAGE_SIDE * IMAGE_SIDE][IMAGE_SIDE * IMAGE_SIDE];
    for (int i = 0; i < cost.length; i++) {
      for (int j = 0; j < cost.length; j++) {
        int down = i / IMAGE_SIDE - j / IMAGE_SIDE;
        int across = i % IMAGE_SIDE - j % IMAGE_SIDE;
        cost[i][j] = down * down + across * across;
      }
    }
    peer.send("cost", cost);
    pairwiseRow(report, peer, "200", cost, normalized(images), 10);
    pairwiseRow(report, peer, "50", cost, normalized(few), 2);
    pairwiseRow(report, peer, "50, dense", cost, normalized(dense), 10);
  }

  private static void pairwiseRow(
      Report report, Peer peer, String name, double[][] cost, double[][] histograms, double epsilon)
      throws IOException {
    Pairwise pairwise = Pairwise.withDefaults().withEpsilon(epsilon);
    Timing.warmUp(1, () -> pairwise.solve(Cost.of(cost), Arrays.copyOf(histograms, 12)));
    long start = System.nanoTime();
    PairwiseCosts result = pairwise.solve(Cost.of(cost), histograms);
    double ours = (System.nanoTime() - start) * 1e-9;
    if (!result.status().isSuccess()) {
      throw new IllegalStateException(result.toString());
    }
    peer.send("histograms", histograms);
    int stride = histograms.length / PEER_SOURCES;
    double theirs = 0;
    double error = 0;
    double difference = 0;
    for (int source = stride / 2; source < histograms.length; source += stride) {
      double[] reply = peer.call("many_targets", epsilon, TOLERANCE, source);
      theirs += stride * reply[0];
      error = Math.max(error, reply[1]);
      difference = Math.max(difference, difference(result.costs()[source], reply, 2));
    }
    double solved = histograms.length * (histograms.length + 1) / 2.0;
    double ratio = theirs / ours;
    double perPair = ratio * solved / histograms.length / histograms.length;
    report.row(
        name,
        epsilon,
        ours,
        theirs,
        Report.times(ratio),
        Report.times(perPair),
        verdict(perPair, 2),
        error,
        difference,
        Report.times(peer.call("pair_loop", epsilon, TOLERANCE)[0] * solved / ours));
  }

  private static void endurance(Report report) {
    report
        .section("A million small solves")
        .paragraph(
            """
            8 × 8 problems in batches of 1,000, through one entropic and one exact solver in turn. The
            heap is measured after a full collection.
            """)
        .table("Solves", "Heap, MB", "Live threads", "Threads ever started");
    List<TransportSolver> solvers =
        List.of(Sinkhorn.withDefaults().withEpsilon(0.05), ExactTransport.withDefaults());
    for (int done = 1; done <= 1000; done++) {
      int first = 1000 * done;
      Batch.of(solvers.get(done % 2))
          .solve(1000, k -> Problem.of(Cost.of(8, 8, cloudCost(8, first + k))))
          .forEach(BatchesSuite::convergedCost);
      if (done == 10 || done % 250 == 0) {
        System.gc();
        report.row(
            1000.0 * done,
            ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
            ManagementFactory.getThreadMXBean().getThreadCount(),
            ManagementFactory.getThreadMXBean().getTotalStartedThreadCount());
      }
    }
  }

  /** Row after row, with a largest entry of 1. */
  private static double[] cloudCost(int side, long seed) {
    Cost cost =
        Cost.squaredEuclidean(
            Workloads.uniform(side, 2, 2 * seed), Workloads.twoGaussians(side, 2, 2 * seed + 1));
    double[] flat =
        IntStream.range(0, side * side).mapToDouble(k -> cost.get(k / side, k % side)).toArray();
    double largest = Arrays.stream(flat).max().orElseThrow();
    return Arrays.stream(flat).map(value -> value / largest).toArray();
  }

  private static double[][] normalized(double[][] rows) {
    double[][] scaled = new double[rows.length][];
    for (int k = 0; k < rows.length; k++) {
      double total = Arrays.stream(rows[k]).sum();
      scaled[k] = Arrays.stream(rows[k]).map(weight -> weight / total).toArray();
    }
    return scaled;
  }

  private static double difference(double[] ours, double[] reply, int from) {
    return IntStream.range(0, ours.length)
        .mapToDouble(k -> Math.abs(ours[k] / reply[from + k] - 1))
        .max()
        .orElseThrow();
  }

  private static String verdict(double ratio, int target) {
    return target + "×: " + (ratio >= target ? "met" : "missed");
  }
}
