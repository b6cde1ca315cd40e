/** Entropic transport by Sinkhorn's iteration. */
@NullMarked
package io.github.sinkhorn4j.sinkhorn;

import org.jspecify.annotations.NullMarked;
