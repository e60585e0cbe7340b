package dev.modus.internal.editor;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, by the first thread that asks for it. */
final class Memo<T> {
    private final Supplier<T> work;
    private volatile @Nullable T value;

    Memo(Supplier<T> work) {
        this.work = work;
    }

    /** Whether {@link #get} would return at once. */
    boolean isKnown() {
        return value != null;
    }

    synchronized T get() {
        T known = value;
        if (known == null) {
            known = work.get();
            value = known;
        }
        return known;
    }
}
