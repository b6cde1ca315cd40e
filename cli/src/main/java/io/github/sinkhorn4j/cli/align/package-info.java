/** Matching two data sets that have different features, by their neighbour graphs. */
@NullMarked
package io.github.sinkhorn4j.cli.align;

import org.jspecify.annotations.NullMarked;
