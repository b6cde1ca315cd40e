package io.github.sinkhorn4j.cli.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sources or the targets of a plan.
 *
 * @param size how many there are
 * @param labels their names, if they have any
 * @param points their positions, if both sides lie in one space
 */
public record Side(int size, @Nullable List<String> labels, double @Nullable [][] points) {}
