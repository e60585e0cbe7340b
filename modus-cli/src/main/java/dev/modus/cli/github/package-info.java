/** What Modus tells GitHub Actions: annotations on the lines of files, and the job's summary. */
@NullMarked
package dev.modus.cli.github;

import org.jspecify.annotations.NullMarked;
