/** Many problems at once: independent ones, or many histograms over one cost. */
@NullMarked
package io.github.sinkhorn4j.batch;

import org.jspecify.annotations.NullMarked;
