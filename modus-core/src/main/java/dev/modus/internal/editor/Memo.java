package dev.modus.internal.editor;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, by the first thread that asks for it. */
final class Memo<T> {
    private final Supplier<T> work;
    private @Nullable T value;

    Memo(Supplier<T> work) {
        this.work = work;
    }

    synchronized T get() {
        if (value == null) {
            value = work.get();
        }
        return value;
    }
}
