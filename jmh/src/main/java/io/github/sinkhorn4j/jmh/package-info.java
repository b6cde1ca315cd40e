/** Benchmarks, and comparisons with other libraries. */
@NullMarked
package io.github.sinkhorn4j.jmh;

import org.jspecify.annotations.NullMarked;
