package io.github.sinkhorn4j.cli.io;

/** The two sides of a problem. */
public record Pair<T>(T source, T target) {}
