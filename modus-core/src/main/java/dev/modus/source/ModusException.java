package dev.modus.source;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A fault in the input or the build, as opposed to one in Modus. Its diagnostics are fit to show to a user. */
public class ModusException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Diagnostic> diagnostics;

    public ModusException(Diagnostic diagnostic) {
        this(List.of(diagnostic), null);
    }

    public ModusException(Diagnostic diagnostic, @Nullable Throwable cause) {
        this(List.of(diagnostic), cause);
    }

    public ModusException(List<Diagnostic> diagnostics) {
        this(diagnostics, null);
    }

    private ModusException(List<Diagnostic> diagnostics, @Nullable Throwable cause) {
        super(cause);
        this.diagnostics = List.copyOf(diagnostics);
    }

    /** At least one error, and any warnings found with it. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    @Override
    public String getMessage() {
        return diagnostics.stream().map(Diagnostic::toString).collect(Collectors.joining("\n"));
    }
}
