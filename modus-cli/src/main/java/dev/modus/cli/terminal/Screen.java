package dev.modus.cli.terminal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/** Draws on the terminal at stderr. Finished text scrolls up, and the last few lines are redrawn in place. */
final class Screen {
    private static final String CSI = "\u001b[";
    private static final long MEASURE_INTERVAL_NANOS = 2_000_000_000L;

    private final PrintWriter out;
    private volatile int width = 80;
    private volatile int height = 24;
    private long nextMeasure = System.nanoTime();
    private int drawn;

    Screen(PrintWriter out) {
        this.out = out;
    }

    int width() {
        return width;
    }

    int height() {
        return height;
    }

    /** Updates the window's size. Java has no call for it, and loading JLine takes longer than a cached build. */
    void measure() {
        if (System.nanoTime() - nextMeasure < 0) {
            return;
        }
        nextMeasure = System.nanoTime() + MEASURE_INTERVAL_NANOS;
        ProcessBuilder stty = new ProcessBuilder("sh", "-c", "stty size <&2 2>/dev/null")
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        try (var answer = stty.start().getInputStream()) {
            String[] size = new String(answer.readAllBytes(), US_ASCII).strip().split(" ", -1);
            if (size.length == 2 && Integer.parseInt(size[1]) > 0) {
                height = Integer.parseInt(size[0]);
                width = Integer.parseInt(size[1]);
            }
        } catch (IOException | NumberFormatException e) {
            // The default size is safe, because lines that are too long for the window are cut off, not wrapped.
        }
    }

    /** Prints the permanent text and redraws the lines below it. It writes once, so that nothing flickers. */
    void draw(String permanent, List<String> lines) {
        StringBuilder text = new StringBuilder("\r");
        if (drawn > 0) {
            text.append(CSI).append(drawn).append('A');
        }
        text.append(CSI + "J").append(permanent);
        // With wrapping off a line takes one row, however wide its characters are.
        text.append(CSI + "?7l");
        lines.forEach(line -> text.append(line).append('\n'));
        text.append(CSI + "?7h");
        drawn = lines.size();
        out.print(text);
        out.flush();
    }
}
