package io.github.sinkhorn4j.cli.report;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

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
    sent = new double[sources.size()];
    received = new double[targets.size()];
    mainTarget = new int[sources.size()];
    mainMass = new double[sources.size()];
  }

  /** Takes in one entry. */
  public void add(int source, int target, double mass) {
    heatMap.add(source, target, mass);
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
