/** Unregularised transport, by a network simplex that generates its arcs as it needs them. */
@NullMarked
package io.github.sinkhorn4j.exact;

import org.jspecify.annotations.NullMarked;
