/** Gets built images out, the same way from every backend: indexes, pushes, layouts, archives and folders. Internal. */
@NullMarked
package dev.modus.publish;

import org.jspecify.annotations.NullMarked;
