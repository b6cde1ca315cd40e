package io.github.sinkhorn4j.cli.io;

import java.util.ArrayList;
import java.util.List;

/**
 * A growing list of rows, kept in small chunks. Storing millions of new rows straight into one
 * large array keeps the garbage collector's write barrier busier than the parser.
 */
final class RowList {
  private static final int CHUNK = 1 << 10;

  private final List<double[][]> chunks = new ArrayList<>();
  private double[][] last = {};
  private int size;

  void add(double[] row) {
    if (size % CHUNK == 0) {
      last = new double[CHUNK][];
      chunks.add(last);
    }
    last[size++ % CHUNK] = row;
  }

  int size() {
    return size;
  }

  double[][] toArray() {
    double[][] rows = new double[size][];
    for (int i = 0; i < chunks.size(); i++) {
      System.arraycopy(chunks.get(i), 0, rows, i * CHUNK, Math.min(CHUNK, size - i * CHUNK));
    }
    return rows;
  }
}
