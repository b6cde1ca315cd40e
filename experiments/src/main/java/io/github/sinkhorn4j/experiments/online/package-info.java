/** The experiments of the Online Sinkhorn paper. */
@NullMarked
package io.github.sinkhorn4j.experiments.online;

import org.jspecify.annotations.NullMarked;
