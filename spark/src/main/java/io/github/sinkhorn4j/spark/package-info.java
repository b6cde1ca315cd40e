/**
 * Optimal transport on Apache Spark: {@link io.github.sinkhorn4j.spark.DistributedSinkhorn} for one
 * huge problem, and {@link io.github.sinkhorn4j.spark.SinkhornFunctions} for a problem in each row.
 */
@NullMarked
package io.github.sinkhorn4j.spark;

import org.jspecify.annotations.NullMarked;
