package io.github.sinkhorn4j.exact;

/** A few arcs out of each source: their targets, and their costs less the starting potentials. */
record Arcs(int[][] targets, double[][] costs) {
  Arcs(int sources) {
    this(new int[sources][], new double[sources][]);
  }

  int count() {
    int count = 0;
    for (int[] row : targets) {
      count = Math.addExact(count, row.length);
    }
    return count;
  }

  /** Adds them row by row, so that each block that the simplex searches has whole rows. */
  void addTo(NetworkSimplex simplex) {
    simplex.reserve(count());
    for (int i = 0; i < targets.length; i++) {
      for (int k = 0; k < targets[i].length; k++) {
        simplex.addArc(i, targets[i][k], costs[i][k]);
      }
    }
  }
}
