package dev.modus.cli.terminal;

import dev.modus.build.ProgressListener;
import dev.modus.source.Diagnostic;
import dev.modus.source.DiagnosticRenderer;
import java.io.PrintWriter;

/** A view of a build's progress. Close it before anything else is written to its stream. */
public interface Display extends ProgressListener, AutoCloseable {
    /** Redraws the running steps in place, below a line for each one that has run. */
    static Display live(PrintWriter out, boolean colour) {
        return LiveDisplay.start(out, colour);
    }

    /** Prints numbered lines with all the steps' output, for a pipe or a log. */
    static Display plain(PrintWriter out, boolean colour) {
        return new PlainDisplay(out, Style.renderer(colour));
    }

    /** Prints notices, and no progress. */
    static Display quiet(PrintWriter out, boolean colour) {
        DiagnosticRenderer renderer = Style.renderer(colour);
        return new Display() {
            @Override
            public void notice(Diagnostic notice) {
                out.println(renderer.render(notice));
                out.flush();
            }
        };
    }

    @Override
    default void close() {}
}
