package dev.modus.cli.github;

import java.io.IOException;
import java.io.Writer;

/**
 * Keeps text from acting as a workflow command. The runner obeys {@code ::} at the start of a line, even after spaces,
 * and {@code ##[} anywhere in one. This writer puts a space into both.
 */
final class CommandGuard extends Writer {
    private final Writer out;
    private int visible;
    private char last;
    private char beforeLast;

    CommandGuard(Writer out) {
        this.out = out;
    }

    @Override
    public synchronized void write(char[] text, int offset, int length) throws IOException {
        StringBuilder safe = new StringBuilder(length);
        for (int i = offset; i < offset + length; i++) {
            char c = text[i];
            if ((c == ':' && last == ':' && visible == 1) || (c == '[' && last == '#' && beforeLast == '#')) {
                safe.append(' ');
            }
            safe.append(c);
            if (c == '\n' || c == '\r') {
                visible = 0;
            } else if (!Character.isSpaceChar(c) && !Character.isISOControl(c)) {
                visible = Math.min(2, visible + 1);
            }
            beforeLast = last;
            last = c;
        }
        out.write(safe.toString());
    }

    /** Writes a command of Modus's own, on a line of its own. */
    synchronized void command(String line) throws IOException {
        out.write((visible > 0 ? "\n" : "") + line + "\n");
        out.flush();
        visible = 0;
        last = '\n';
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
