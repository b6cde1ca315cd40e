/** The solvers behind estimators and barycenters, in which the target weights are the unknown. */
@NullMarked
package io.github.sinkhorn4j.internal.estimation;

import org.jspecify.annotations.NullMarked;
