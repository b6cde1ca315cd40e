/** The implementations of the model, and what solvers need to build their results. */
@NullMarked
package io.github.sinkhorn4j.internal.model;

import org.jspecify.annotations.NullMarked;
