/** The shell script that makes one layer out of a merge, for BuildKit and for Dockerfiles alike. */
@NullMarked
package dev.modus.internal.shell;

import org.jspecify.annotations.NullMarked;
