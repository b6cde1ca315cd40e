/** Scalar and vector twins of every hot loop. The only package that imports the Vector API. */
@NullMarked
package io.github.sinkhorn4j.internal.kernel;

import org.jspecify.annotations.NullMarked;
