/** Mirror Sinkhorn: any convex objective over transport plans, in a single loop. */
@NullMarked
package io.github.sinkhorn4j.mirror;

import org.jspecify.annotations.NullMarked;
