/** Downloads and git checkouts, for the builders that fetch them on this machine. */
@NullMarked
package dev.modus.internal.transport.remote;

import org.jspecify.annotations.NullMarked;
