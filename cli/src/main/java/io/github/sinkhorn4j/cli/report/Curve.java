package io.github.sinkhorn4j.cli.report;

import java.util.ArrayList;
import java.util.List;

/** A series of any length, kept in bounded memory by dropping every other point as it grows. */
public final class Curve {
  private static final int MOST_POINTS = 600;

  record Point(double x, double y) {}

  private final String name;
  private final List<Point> points = new ArrayList<>();
  private long added;
  private long stride = 1;
  private boolean lastIsProvisional;

  /** An empty series with this name. */
  public Curve(String name) {
    this.name = name;
  }

  /** Adds a point, unless its value is not finite. The latest point is always kept. */
  public void add(double x, double y) {
    if (!Double.isFinite(y)) {
      return;
    }
    if (lastIsProvisional) {
      points.remove(points.size() - 1);
    }
    if (points.size() == MOST_POINTS) {
      for (int i = 0; i < MOST_POINTS / 2; i++) {
        points.set(i, points.get(2 * i));
      }
      points.subList(MOST_POINTS / 2, MOST_POINTS).clear();
      stride *= 2;
    }
    points.add(new Point(x, y));
    lastIsProvisional = added++ % stride != 0;
  }

  /** Whether there is nothing to draw. */
  public boolean isEmpty() {
    return points.isEmpty();
  }

  String name() {
    return name;
  }

  List<Point> points() {
    return points;
  }
}
