package dev.modus.internal.lang.builtin;

import java.util.Locale;

/** What an expression makes. A conjunction or a disjunction takes whichever kind of its parts is declared last here. */
public enum Kind {
    LOGIC,
    LAYER,
    /** Depends on an undefined name. Nothing more is reported about such an expression. */
    UNKNOWN,
    IMAGE;

    public Kind join(Kind other) {
        return compareTo(other) >= 0 ? this : other;
    }

    /** For messages: {@code an image}, {@code a layer}, {@code logic}. */
    public String withArticle() {
        return (this == IMAGE ? "an " : this == LAYER ? "a " : "") + this;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
