/** Wasserstein barycenters on a fixed set of bins. */
@NullMarked
package io.github.sinkhorn4j.barycenter;

import org.jspecify.annotations.NullMarked;
