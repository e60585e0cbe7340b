/** The config of an image, and what each step does to it. */
@NullMarked
package dev.modus.image;

import org.jspecify.annotations.NullMarked;
