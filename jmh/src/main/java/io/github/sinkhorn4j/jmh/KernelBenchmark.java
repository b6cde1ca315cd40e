package io.github.sinkhorn4j.jmh;

import io.github.sinkhorn4j.Execution;
import io.github.sinkhorn4j.Kernel;
import io.github.sinkhorn4j.Precision;
import io.github.sinkhorn4j.internal.kernel.Kernels;
import io.github.sinkhorn4j.internal.model.Engines;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each row kernel on rows that are in cache, scalar and vector. */
@State(Scope.Thread)
public class KernelBenchmark {
  static final int DIMENSION = 64;

  @Param({"64", "512", "4096", "8192"})
  public int size;

  @Param({"FLOAT32", "FLOAT64"})
  public Precision precision;

  @Param({"SCALAR", "VECTOR"})
  public Kernel kernel;

  private Rows<?> rows;

  private record Rows<A>(Kernels<A> kernels, int n, A shift, A matrix, A out, double[] factors) {
    static <A> Rows<A> of(Kernels<A> kernels, int n) {
      A matrix = kernels.newArray(DIMENSION * n);
      kernels.narrow(Workloads.uniform(1, DIMENSION * n, 1)[0], 0, 0, 1, matrix, 0, DIMENSION * n);
      return new Rows<>(
          kernels,
          n,
          kernels.newArray(n),
          matrix,
          kernels.newArray(Kernels.TILE * n),
          new double[Kernels.BAND]);
    }

    double max() {
      return kernels.maxDifference(shift, matrix, 0, n);
    }

    double exp() {
      return kernels.expDifference(shift, matrix, 0, 0, 10, out, 0, n);
    }

    double dot() {
      return kernels.dot(matrix, 0, matrix, n, n);
    }

    void addScaled() {
      kernels.addScaled(1, matrix, 0, out, n);
    }

    void dotBand() {
      kernels.dotBand(matrix, 0, shift, factors, n);
    }

    void addBand() {
      kernels.addBand(matrix, 0, factors, out, n);
    }

    void distances3() {
      kernels.squaredDistances3(matrix, 0, matrix, out, n);
    }

    void distanceTile() {
      kernels.distanceTile(matrix, 0, DIMENSION, matrix, true, out, n);
    }
  }

  @Setup
  public void setUp() {
    rows =
        Rows.of(
            Engines.of(Execution.defaults().withPrecision(precision).withKernel(kernel))
                .rowKernels(),
            size);
  }

  @Benchmark
  public double maxDifference() {
    return rows.max();
  }

  @Benchmark
  public double expDifference() {
    return rows.exp();
  }

  @Benchmark
  public double dot() {
    return rows.dot();
  }

  @Benchmark
  public void addScaled() {
    rows.addScaled();
  }

  @Benchmark
  public void dotBand() {
    rows.dotBand();
  }

  @Benchmark
  public void addBand() {
    rows.addBand();
  }

  @Benchmark
  public void squaredDistances3() {
    rows.distances3();
  }

  @Benchmark
  public void distanceTile() {
    rows.distanceTile();
  }
}
