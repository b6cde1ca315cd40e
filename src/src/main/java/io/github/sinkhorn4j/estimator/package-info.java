/** Regularised Wasserstein estimators, mixtures and deconvolution. */
@NullMarked
package io.github.sinkhorn4j.estimator;

import org.jspecify.annotations.NullMarked;
