/** What every builder takes and gives: a request in, progress events along the way, images out. */
@NullMarked
package dev.modus.build;

import org.jspecify.annotations.NullMarked;
