/** The experiments of Chizat (2024) on annealed Sinkhorn. */
@NullMarked
package io.github.sinkhorn4j.experiments.annealed;

import org.jspecify.annotations.NullMarked;
