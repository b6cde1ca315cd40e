/** Parallel passes over a cost or a plan: row blocks, workers and reductions. */
@NullMarked
package io.github.sinkhorn4j.internal.sweep;

import org.jspecify.annotations.NullMarked;
