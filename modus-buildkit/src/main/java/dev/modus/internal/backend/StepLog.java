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
    private static final String CLIP_NOTICE = "[output clipped, log limit ";

    private final SecretMask mask;
    private final int longestPending;
    private final Consumer<String> lines;
    private final Map<Integer, Pending> streams = new TreeMap<>();
    private final Deque<String> last = new ArrayDeque<>();

    /** The unfinished line of one stream, a byte in each character. */
    private static final class Pending {
        final StringBuilder bytes = new StringBuilder();
        // These bytes belong to a secret whose rest went out with the previous piece, or was lost in a gap.
        BitSet hidden = new BitSet();
        boolean afterReturn;
        boolean clipped;
    }

    /** A log that gives each line, without its line end, to {@code lines}. */
    public StepLog(Collection<Secret> secrets, Consumer<String> lines) {
        this.mask = new SecretMask(secrets);
        this.longestPending = LONGEST_LINE + mask.longestPart();
        this.lines = lines;
    }

    /** Whether a line is the one that BuildKit puts in when a step prints too much or too fast, and it drops output. */
    public static boolean isClipNotice(String line) {
        return line.startsWith(CLIP_NOTICE) && line.endsWith(" reached]");
    }

    /** Takes the next bytes of a stream: 1 for standard output, 2 for standard error. */
    public synchronized void write(int stream, byte[] chunk) {
        Pending pending = streams.computeIfAbsent(stream, unused -> new Pending());
        String bytes = new String(chunk, ISO_8859_1);
        int notice = bytes.lastIndexOf("\n" + CLIP_NOTICE);
        int end = notice < 0 ? bytes.length() : notice;
        // Once BuildKit clips, any chunk may start or end at a gap, and so in the middle of a secret.
        if (pending.clipped) {
            pending.hidden.set(pending.bytes.length(), pending.bytes.length() + mask.endOfSecretAtStart(bytes));
        }
        append(pending, bytes, 0, end);
        pending.clipped |= notice >= 0;
        if (pending.clipped) {
            int length = pending.bytes.length();
            pending.hidden.set(length - mask.startOfSecretAtEnd(pending.bytes.toString()), length);
        }
        append(pending, bytes, end, bytes.length());
    }

    private void append(Pending pending, String bytes, int from, int to) {
        for (int i = from; i < to; i++) {
            char next = bytes.charAt(i);
            if (next != '\n' && next != '\r') {
                pending.bytes.append(next);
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
        hidden.or(pending.hidden);
        StringBuilder shown = new StringBuilder(length);
        for (int i = 0; i < length; i++) {
            if (!hidden.get(i)) {
                shown.append(pending.bytes.charAt(i));
            } else if (i == 0 || !hidden.get(i - 1)) {
                shown.append("****");
            }
        }
        pending.hidden = hidden.get(length, Math.max(length, hidden.length()));
        pending.bytes.delete(0, length);
        String line = new String(shown.toString().getBytes(ISO_8859_1), UTF_8);
        if (last.size() == KEPT_LINES) {
            last.removeFirst();
        }
        last.addLast(line);
        lines.accept(line);
    }
}
