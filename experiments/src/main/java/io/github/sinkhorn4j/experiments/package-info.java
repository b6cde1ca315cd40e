/** Reruns of the papers' experiments, and the writer of results. */
@NullMarked
package io.github.sinkhorn4j.experiments;

import org.jspecify.annotations.NullMarked;
