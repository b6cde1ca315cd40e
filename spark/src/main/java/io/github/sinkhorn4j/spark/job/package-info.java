/** The job for {@code spark-submit}. */
@NullMarked
package io.github.sinkhorn4j.spark.job;

import org.jspecify.annotations.NullMarked;
