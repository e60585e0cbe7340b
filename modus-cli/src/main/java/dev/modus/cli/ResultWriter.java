package dev.modus.cli;

import dev.modus.internal.util.Text;
import java.io.IOException;
import java.io.Writer;

/** The writer for results. Its failures have their own type, so that no other failure is blamed on stdout. */
final class ResultWriter extends Writer {
    /** The results could not be written. */
    static final class Failure extends IOException {
        private static final long serialVersionUID = 1L;

        Failure(IOException cause) {
            super("cannot write the results to stdout: " + Text.reason(cause), cause);
        }
    }

    private final Writer target;

    ResultWriter(Writer target) {
        this.target = target;
    }

    @Override
    public void write(char[] text, int offset, int length) throws Failure {
        try {
            target.write(text, offset, length);
        } catch (IOException e) {
            throw new Failure(e);
        }
    }

    @Override
    public void flush() throws Failure {
        try {
            target.flush();
        } catch (IOException e) {
            throw new Failure(e);
        }
    }

    /** Only flushes, because stdout belongs to the process. */
    @Override
    public void close() throws Failure {
        flush();
    }
}
