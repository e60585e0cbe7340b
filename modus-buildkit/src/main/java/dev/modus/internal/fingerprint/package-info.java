/** Digests of all that decides a step or an answer, which tell without a build whether an image is up to date. */
@NullMarked
package dev.modus.internal.fingerprint;

import org.jspecify.annotations.NullMarked;
