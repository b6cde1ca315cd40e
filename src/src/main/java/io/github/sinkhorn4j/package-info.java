/**
 * The model that every solver shares: costs, problems, solutions and plans. Start with {@link
 * io.github.sinkhorn4j.Problem}.
 */
@NullMarked
package io.github.sinkhorn4j;

import org.jspecify.annotations.NullMarked;
