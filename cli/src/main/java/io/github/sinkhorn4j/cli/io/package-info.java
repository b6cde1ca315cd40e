/**
 * File formats: tables of text, NPY arrays and images. {@link io.github.sinkhorn4j.cli.io.Inputs}
 * reads them and {@link io.github.sinkhorn4j.cli.io.Outputs} writes them.
 */
@NullMarked
package io.github.sinkhorn4j.cli.io;

import org.jspecify.annotations.NullMarked;
