package dev.modus.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.UserTerminal;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jline.utils.Signals;

/**
 * The terminal at stdin and stderr. Its modes are set with {@code stty}: JLine's terminal would load a native library, and
 * put a reader of its own between the keys and the container.
 */
public final class RawTerminal implements UserTerminal {
    private static final Size USUAL_SIZE = new Size(24, 80);

    private final OutputStream output = new FileOutputStream(FileDescriptor.err);
    // Closing stdin would leave `stty` no terminal to restore.
    private final InputStream input = new FilterInputStream(new FileInputStream(FileDescriptor.in)) {
        @Override
        public void close() {}
    };

    @Override
    public Size size() {
        try {
            String[] size = stty("size").split(" ", -1);
            return size.length == 2 && Integer.parseInt(size[1]) > 0
                    ? new Size(Integer.parseInt(size[0]), Integer.parseInt(size[1]))
                    : USUAL_SIZE;
        } catch (IOException | NumberFormatException e) {
            return USUAL_SIZE;
        }
    }

    @Override
    public InputStream input() {
        return input;
    }

    @Override
    public OutputStream output() {
        return output;
    }

    @Override
    public Closeable makeRaw(Runnable resized) throws IOException {
        Modes modes = new Modes(stty("-g"));
        // A signal may end the process while the caller is stuck in a write.
        Runtime.getRuntime().addShutdownHook(new Thread(modes::restore, "restore-terminal"));
        modes.makeRaw();
        Object previous = Signals.register("WINCH", resized);
        return () -> {
            Signals.unregister("WINCH", previous);
            modes.restore();
        };
    }

    /** The modes that the terminal had, which are put back once. */
    private static final class Modes {
        private final String saved;
        private boolean restored;

        Modes(String saved) {
            this.saved = saved;
        }

        synchronized void makeRaw() throws IOException {
            if (!restored) {
                stty("raw", "-echo", "-iexten");
            }
        }

        synchronized void restore() {
            try {
                if (!restored) {
                    restored = true;
                    stty(saved);
                }
            } catch (IOException e) {
                // The terminal has been closed.
            }
        }
    }

    /** Runs to its end even on an interrupted thread. */
    private static String stty(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("stty"));
        command.addAll(List.of(arguments));
        Process stty = new ProcessBuilder(command)
                .redirectInput(ProcessBuilder.Redirect.INHERIT)
                .redirectErrorStream(true)
                .start();
        try (InputStream answer = stty.getInputStream()) {
            String text = new String(answer.readAllBytes(), UTF_8).strip();
            if (stty.onExit().join().exitValue() != 0) {
                throw new IOException(text);
            }
            return text;
        }
    }
}
