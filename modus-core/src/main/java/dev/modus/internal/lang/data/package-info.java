/** Reads facts from CSV, TSV, JSON and YAML. Values stay the text that was typed. */
@NullMarked
package dev.modus.internal.lang.data;

import org.jspecify.annotations.NullMarked;
