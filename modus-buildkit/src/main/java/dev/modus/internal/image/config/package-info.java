/** The config of an image, and what each step does to it. */
@NullMarked
package dev.modus.internal.image.config;

import org.jspecify.annotations.NullMarked;
