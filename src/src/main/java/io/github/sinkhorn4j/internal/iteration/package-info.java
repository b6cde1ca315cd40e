/** Fixed-point iterations that several solvers, or other modules, drive. */
@NullMarked
package io.github.sinkhorn4j.internal.iteration;

import org.jspecify.annotations.NullMarked;
