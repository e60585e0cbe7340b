/** The meaning of {@code copy}, for the builders that move files themselves. */
@NullMarked
package dev.modus.internal.files.copy;

import org.jspecify.annotations.NullMarked;
