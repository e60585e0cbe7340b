/** The builder for engines without BuildKit: it creates a container, copies in, runs and commits. */
@NullMarked
package dev.modus.internal.backend.stepwise.docker;

import org.jspecify.annotations.NullMarked;
