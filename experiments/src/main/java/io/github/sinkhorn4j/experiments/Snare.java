package io.github.sinkhorn4j.experiments;

import io.github.sinkhorn4j.cli.io.Inputs;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Two measurements of the same SNARE-seq cells.
 *
 * @param types the type of each source
 * @param cells for each target, the source that is the same cell
 */
public record Snare(double[][] source, double[][] target, double[] types, int[] cells) {
  /** Gene expression against chromatin accessibility. */
  public static Snare read(Options options) {
    Inputs inputs = Inputs.withDefaults();
    double[] types = inputs.vector(options.dataFile("snare-cell-types.txt"));
    return new Snare(
        inputs.points(options.dataFile("snare-rna.npy")).values(),
        inputs.points(options.dataFile("snare-atac.npy")).values(),
        types,
        IntStream.range(0, types.length).toArray());
  }

  public int size() {
    return types.length;
  }

  /** The same data with the targets in another order, so that no solver gains from the identity. */
  public Snare shuffled() {
    int[] order = permutation(2);
    return new Snare(
        source, select(target, order), types, Arrays.stream(order).map(j -> cells[j]).toArray());
  }

  /** Some cells of data that is not yet shuffled. */
  Snare sample(int count) {
    int[] kept = Arrays.copyOf(permutation(1), count);
    return new Snare(
        select(source, kept),
        select(target, kept),
        Arrays.stream(kept).mapToDouble(i -> types[i]).toArray(),
        IntStream.range(0, count).toArray());
  }

  /** The sources against themselves. */
  Snare planted() {
    return new Snare(source, select(source, cells), types, cells);
  }

  private int[] permutation(long seed) {
    return new SplittableRandom(seed).ints(0, size()).distinct().limit(size()).toArray();
  }

  private static double[][] select(double[][] rows, int[] indices) {
    return Arrays.stream(indices).mapToObj(i -> rows[i]).toArray(double[][]::new);
  }

  /** The share of the sources whose match has their type. */
  public double sameType(int[] matches) {
    return (double)
            IntStream.range(0, size()).filter(i -> types[cells[matches[i]]] == types[i]).count()
        / size();
  }

  /** What {@link #sameType} gives for random matches, on average. */
  double chance() {
    return Arrays.stream(types)
            .map(type -> (double) Arrays.stream(types).filter(t -> t == type).count())
            .sum()
        / size()
        / size();
  }

  /** How many sources are matched with their own cell. */
  long sameCell(int[] matches) {
    return IntStream.range(0, size()).filter(i -> cells[matches[i]] == i).count();
  }

  public static String percent(double share) {
    return Report.number(100 * share) + "%";
  }
}
