/** The builder that needs no engine: it writes layers itself, into an OCI layout, and cannot run commands. */
@NullMarked
package dev.modus.internal.backend.stepwise.embedded;

import org.jspecify.annotations.NullMarked;
