package io.github.sinkhorn4j.internal.kernel;

/**
 * Loops over one row, or a few, in one precision. A sweep written against this interface serves
 * both precisions.
 *
 * <p>An array without an offset beside it is read from index 0. Sums are taken in a fixed order.
 *
 * @param <A> {@code float[]} or {@code double[]}
 */
public interface Kernels<A> {
  /** Points per panel of {@link #distanceTile}. */
  int PANEL = 32;

  /** Rows that {@link #distanceTile} takes at a time. */
  int TILE = 4;

  /** Rows that {@link #dotBand} and {@link #addBand} take at a time. */
  int BAND = 8;

  A newArray(int length);

  int bytesPerEntry();

  /** Exponentials smaller than this are flushed to zero. */
  double smallestExp();

  double get(A array, int index);

  void set(A array, int index, double value);

  void clear(A array);

  /** out_j = scale·(x_j + shift), narrowed. */
  void narrow(double[] x, int from, double shift, double scale, A out, int outFrom, int length);

  /** sums_j += x_j, widened. */
  void addTo(A x, int from, double[] sums, int length);

  /** max_j (shift_j − cost_j). */
  double maxDifference(A shift, A cost, int from, int length);

  /**
   * Writes out_j = exp(((shift_j − cost_j) − reference)·scale) and returns its sum. The output may
   * be the cost itself.
   */
  double expDifference(
      A shift, A cost, int from, double reference, double scale, A out, int outFrom, int length);

  /** Σ x_j·y_j. */
  double dot(A x, int xFrom, A y, int yFrom, int length);

  /** y_j += factor·x_j. */
  void addScaled(double factor, A x, int from, A y, int length);

  /**
   * The products with x of {@link #BAND} consecutive rows. Reading that many at once keeps more
   * loads from memory in flight.
   */
  void dotBand(A matrix, int from, A x, double[] dots, int length);

  /** Adds {@link #BAND} consecutive rows, each times its factor, into the sums. */
  void addBand(A matrix, int from, double[] factors, A sums, int length);

  /**
   * Squared distances from three coordinates of {@code point} to points stored as three runs of
   * {@code length}, a multiple of {@link #PANEL}.
   */
  void squaredDistances3(A point, int from, A axes, A out, int length);

  /**
   * Sums of squared, or else absolute, differences between {@link #TILE} consecutive points and
   * {@code length} others, as rows of {@code length}. The others are stored as
   * [panel][coordinate][{@link #PANEL}]. This is a register-blocked matrix product with (x − y)² in
   * place of x·y, which keeps every digit far from the origin.
   */
  void distanceTile(
      A points, int from, int dimension, A panels, boolean squared, A out, int length);

  /** x_j = √x_j, for a length that is a multiple of {@link #PANEL}. */
  void sqrt(A x, int length);
}
