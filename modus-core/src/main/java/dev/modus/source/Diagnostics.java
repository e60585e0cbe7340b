package dev.modus.source;

import java.util.List;
import java.util.function.Consumer;

/**
 * Gathers the diagnostics of a run, so that it can report several. One that is found twice is kept once.
 *
 * @deprecated A helper that was never meant to be API. It keeps working, but gains nothing new.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // Callers must not be sent to an internal class.
public final class Diagnostics implements Consumer<Diagnostic> {
    private final dev.modus.internal.source.Diagnostics delegate = new dev.modus.internal.source.Diagnostics();

    @Override
    public void accept(Diagnostic diagnostic) {
        delegate.accept(diagnostic);
    }

    public boolean hasErrors() {
        return delegate.hasErrors();
    }

    public List<Diagnostic> toList() {
        return delegate.toList();
    }

    public void throwIfErrors() {
        delegate.throwIfErrors();
    }
}
