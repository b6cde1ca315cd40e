/** Entropic transport between streams of samples, by Online Sinkhorn. */
@NullMarked
package io.github.sinkhorn4j.online;

import org.jspecify.annotations.NullMarked;
