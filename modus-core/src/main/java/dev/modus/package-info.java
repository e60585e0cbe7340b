/**
 * Modus as a library. Load a {@link dev.modus.Program}, ask it a {@link dev.modus.Query}, and take the answers, the
 * proofs or the plan.
 *
 * <p>This package is the API, together with the types that it hands out from {@code dev.modus.source}, {@code
 * dev.modus.proof} and {@code dev.modus.plan}, and the printers in {@code dev.modus.render} and {@code
 * dev.modus.transpile}. The packages under {@code dev.modus.internal} may change in any release.
 */
@NullMarked
package dev.modus;

import org.jspecify.annotations.NullMarked;
