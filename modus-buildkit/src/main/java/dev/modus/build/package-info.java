/** The types that every builder works with: requests, progress events and results. */
@NullMarked
package dev.modus.build;

import org.jspecify.annotations.NullMarked;
