package dev.modus.internal.backend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.Secret;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Splits a step's output, which arrives in arbitrary chunks, into lines. It masks secrets, and keeps the last lines for
 * the error message.
 */
public final class StepLog {
    private static final int KEPT_LINES = 20;
    private static final int LONGEST_LINE = 16_384;

    private final SecretMask mask;
    private final int longestPending;
    private final Consumer<String> lines;
    private final Map<Integer, Pending> streams = new TreeMap<>();
    private final Deque<String> last = new ArrayDeque<>();

    /** The unfinished line of one stream, a byte in each character. */
    private static final class Pending {
        final StringBuilder bytes = new StringBuilder();
        // How many leading bytes are the end of a secret whose start went out with the previous piece.
        int hiddenStart;
        boolean afterReturn;
    }

    /** A log that gives each line, without its line end, to {@code lines}. */
    public StepLog(Collection<Secret> secrets, Consumer<String> lines) {
        this.mask = new SecretMask(secrets);
        this.longestPending = LONGEST_LINE + mask.longestPart();
        this.lines = lines;
    }

    /** Takes the next bytes of a stream: 1 for standard output, 2 for standard error. */
    public synchronized void write(int stream, byte[] chunk) {
        Pending pending = streams.computeIfAbsent(stream, unused -> new Pending());
        for (byte next : chunk) {
            if (next != '\n' && next != '\r') {
                pending.bytes.append((char) (next & 0xFF));
                if (pending.bytes.length() > longestPending) {
                    emit(pending, characterStart(pending.bytes, LONGEST_LINE));
                }
            } else if (!pending.bytes.isEmpty() || (next == '\n' && !pending.afterReturn)) {
                emit(pending, pending.bytes.length());
            }
            pending.afterReturn = next == '\r';
        }
    }

    /** Ends any unfinished line, and gives the last lines of the log. */
    public synchronized List<String> finish() {
        for (Pending pending : streams.values()) {
            if (!pending.bytes.isEmpty()) {
                emit(pending, pending.bytes.length());
            }
        }
        return List.copyOf(last);
    }

    private static int characterStart(CharSequence utf8, int near) {
        int start = near;
        while (start > near - 3 && (utf8.charAt(start) & 0xC0) == 0x80) {
            start--;
        }
        return start;
    }

    private void emit(Pending pending, int length) {
        BitSet hidden = mask.find(pending.bytes.toString());
        hidden.set(0, pending.hiddenStart);
        StringBuilder shown = new StringBuilder(length);
        for (int i = 0; i < length; i++) {
            if (!hidden.get(i)) {
                shown.append(pending.bytes.charAt(i));
            } else if (i == 0 || !hidden.get(i - 1)) {
                shown.append("****");
            }
        }
        pending.hiddenStart = hidden.nextClearBit(length) - length;
        pending.bytes.delete(0, length);
        String line = new String(shown.toString().getBytes(ISO_8859_1), UTF_8);
        if (last.size() == KEPT_LINES) {
            last.removeFirst();
        }
        last.addLast(line);
        lines.accept(line);
    }
}
