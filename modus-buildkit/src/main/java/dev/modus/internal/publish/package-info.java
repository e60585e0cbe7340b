/** Gets built images out, the same way from every backend: indexes, pushes, layouts, archives and folders. */
@NullMarked
package dev.modus.internal.publish;

import org.jspecify.annotations.NullMarked;
