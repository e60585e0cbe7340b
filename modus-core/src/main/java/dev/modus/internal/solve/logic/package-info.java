/** A program as the solver runs it: flat rules over numbered variables, indexed and stratified. */
@NullMarked
package dev.modus.internal.solve.logic;

import org.jspecify.annotations.NullMarked;
