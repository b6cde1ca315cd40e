/** The HTML report: one page with no scripts, which loads nothing from elsewhere. */
@NullMarked
package io.github.sinkhorn4j.cli.report;

import org.jspecify.annotations.NullMarked;
