/** Opens a builder on the backend that the caller chose, or on the best one that answers. */
@NullMarked
package dev.modus.builders;

import org.jspecify.annotations.NullMarked;
