/**
 * Annealed Sinkhorn, after Chizat (2024): one run with a falling ε that approaches exact transport,
 * and the regularisation path that it tracks.
 */
@NullMarked
package io.github.sinkhorn4j.annealed;

import org.jspecify.annotations.NullMarked;
