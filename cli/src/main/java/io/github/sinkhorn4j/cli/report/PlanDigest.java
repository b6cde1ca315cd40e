package io.github.sinkhorn4j.cli.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** What a report shows of a plan, gathered in one pass over its entries in little memory. */
public final class PlanDigest {
  private static final int MOST_FLOWS = 1500;

  /** An entry of a plan. */
  public record Flow(int source, int target, double mass) {}

  private static final Comparator<Flow> LARGEST_FIRST =
      Comparator.comparingDouble(Flow::mass)
          .reversed()
          .thenComparingInt(Flow::source)
          .thenComparingInt(Flow::target);

  private final Side sources;
  private final Side targets;
  private final HeatMap heatMap;
  private final PriorityQueue<Flow> largest = new PriorityQueue<>(LARGEST_FIRST.reversed());
  private final int[] rowOf;
  private final int[] columnOf;
  private final double[] sent;
  private final double[] received;
  private final int[] mainTarget;
  private final double[] mainMass;
  private double smallestKept;
  private double total;

  /** A digest with no entries yet. */
  public PlanDigest(Side sources, Side targets) {
    this.sources = sources;
    this.targets = targets;
    heatMap = new HeatMap(sources.size(), targets.size());
    rowOf = places(sources);
    columnOf = places(targets);
    sent = new double[sources.size()];
    received = new double[targets.size()];
    mainTarget = new int[sources.size()];
    mainMass = new double[sources.size()];
  }

  /** Points in no order would average out to an even grey, so too many to draw are sorted. */
  static boolean isSorted(Side side) {
    return side.points() != null && side.size() > HeatMap.MOST_CELLS;
  }

  /** Each point's row or column of the heat map. */
  private static int[] places(Side side) {
    double[][] points = side.points();
    if (points == null || !isSorted(side)) {
      return IntStream.range(0, side.size()).toArray();
    }
    double[] sums =
        Arrays.stream(points).mapToDouble(point -> Arrays.stream(point).sum()).toArray();
    List<Integer> order =
        IntStream.range(0, sums.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> sums[i]))
            .toList();
    int[] places = new int[sums.length];
    IntStream.range(0, places.length).forEach(place -> places[order.get(place)] = place);
    return places;
  }

  /** Takes in one entry. */
  public void add(int source, int target, double mass) {
    heatMap.add(rowOf[source], columnOf[target], mass);
    sent[source] += mass;
    received[target] += mass;
    total += mass;
    if (mass > mainMass[source]) {
      mainMass[source] = mass;
      mainTarget[source] = target;
    }
    if (mass > smallestKept) {
      largest.add(new Flow(source, target, mass));
      if (largest.size() > MOST_FLOWS) {
        smallestKept = largest.remove().mass();
      }
    }
  }

  /** The largest flows, in order, leaving out those too small to matter beside the first. */
  public List<Flow> largestFlows(int limit) {
    List<Flow> flows = largest.stream().sorted(LARGEST_FIRST).limit(limit).toList();
    return flows.stream().filter(flow -> flow.mass() >= 1e-3 * flows.get(0).mass()).toList();
  }

  /** A source's largest flow. */
  Flow mainFlow(int source) {
    return new Flow(source, mainTarget[source], mainMass[source]);
  }

  Side sources() {
    return sources;
  }

  Side targets() {
    return targets;
  }

  HeatMap heatMap() {
    return heatMap;
  }

  double[] sent() {
    return sent;
  }

  double[] received() {
    return received;
  }

  double total() {
    return total;
  }
}
