package io.github.sinkhorn4j.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive points of a cloud, at least one, in flat arrays that are cheap to ship and to cache.
 * Like all that Spark serialises here it is not a record, because Kryo cannot read records.
 */
final class Points implements Serializable {
  private static final long serialVersionUID = 1;

  /** The position of the first point in its cloud. */
  final int first;

  final double[] weights;

  private final double[] coordinates;

  // Empty where positions serve as ids.
  private final @Nullable Object[] ids;

  private transient volatile double @Nullable [][] rows;

  private Points(int first, double[] coordinates, double[] weights, @Nullable Object[] ids) {
    this.first = first;
    this.coordinates = coordinates;
    this.weights = weights;
    this.ids = ids;
  }

  static Points of(double[][] rows, double[] weights, @Nullable Object[] ids) {
    return new Points(0, flatten(rows), weights, ids);
  }

  /** Joins parts that follow each other. */
  static Points join(List<Points> parts) {
    return new Points(
        parts.get(0).first,
        flatten(parts.stream().map(part -> part.coordinates).toArray(double[][]::new)),
        flatten(parts.stream().map(part -> part.weights).toArray(double[][]::new)),
        parts.stream().flatMap(part -> Arrays.stream(part.ids)).toArray());
  }

  static double[] flatten(double[]... parts) {
    long length = Arrays.stream(parts).mapToLong(part -> part.length).sum();
    double[] flat = new double[Math.toIntExact(length)];
    int offset = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, flat, offset, part.length);
      offset += part.length;
    }
    return flat;
  }

  int size() {
    return weights.length;
  }

  private int dimension() {
    return coordinates.length / size();
  }

  double[] point(int index) {
    return Arrays.copyOfRange(coordinates, index * dimension(), (index + 1) * dimension());
  }

  /** The points as the library takes them. Made once, so that an executor's tasks share them. */
  double[][] rows() {
    double[][] known = rows;
    if (known == null) {
      known = new double[size()][];
      Arrays.setAll(known, this::point);
      rows = known;
    }
    return known;
  }

  @Nullable Object id(int index) {
    return ids.length == 0 ? Long.valueOf((long) first + index) : ids[index];
  }

  Points startingAt(int position) {
    return new Points(position, coordinates, weights, ids);
  }

  /** The same ids at other places, with other weights. */
  Points with(double[][] newRows, double[] newWeights) {
    return new Points(first, flatten(newRows), newWeights, ids);
  }

  /** The points with from ≤ index &lt; to. */
  Points slice(int from, int to) {
    return new Points(
        first + from,
        Arrays.copyOfRange(coordinates, from * dimension(), to * dimension()),
        Arrays.copyOfRange(weights, from, to),
        ids.length == 0 ? ids : Arrays.copyOfRange(ids, from, to));
  }
}
