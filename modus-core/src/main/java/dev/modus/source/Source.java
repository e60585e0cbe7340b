package dev.modus.source;

import java.util.Arrays;
import java.util.BitSet;

/** A named text whose lines end in {@code \n}: a Modusfile, a data file or a query. */
public final class Source {
    private final String name;
    private final String text;
    private final BitSet carriageReturns;
    // Computed on first use: most sources never have a place reported.
    private volatile int[] lineStarts = {};

    public Source(String name, String text) {
        this(name, text, new BitSet());
    }

    private Source(String name, String text, BitSet carriageReturns) {
        this.name = name;
        this.text = text;
        this.carriageReturns = carriageReturns;
    }

    /** A text as it was saved, with any line ends. Each becomes {@code \n}. */
    public static Source ofSaved(String name, String saved) {
        BitSet carriageReturns = new BitSet();
        int dropped = 0;
        for (int at = saved.indexOf('\r'); at >= 0; at = saved.indexOf('\r', at + 1)) {
            carriageReturns.set(at - dropped);
            dropped += saved.startsWith("\n", at + 1) ? 1 : 0;
        }
        return new Source(name, saved.replace("\r\n", "\n").replace('\r', '\n'), carriageReturns);
    }

    /** Whether a line end from {@code start} up to, but not including, {@code end} was saved with a carriage return. */
    public boolean hadCarriageReturn(int start, int end) {
        int found = carriageReturns.nextSetBit(start);
        return found >= 0 && found < end;
    }

    /** The name that messages show, usually a path. */
    public String name() {
        return name;
    }

    public String text() {
        return text;
    }

    /** The characters from {@code start} up to, but not including, {@code end}. */
    public Span span(int start, int end) {
        return new Span(this, start, end);
    }

    /** Returns a whole line, counted from 1, without its line end. A number past the end gives the last line. */
    public Span line(int number) {
        int[] starts = lineStarts();
        int index = Math.max(1, Math.min(number, starts.length)) - 1;
        return span(starts[index], index + 1 < starts.length ? starts[index + 1] - 1 : text.length());
    }

    int lineAt(int offset) {
        int found = Arrays.binarySearch(lineStarts(), offset);
        return found >= 0 ? found + 1 : -found - 1;
    }

    private int[] lineStarts() {
        int[] starts = lineStarts;
        if (starts.length == 0) {
            starts = new int[16];
            int count = 1;
            for (int end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
                if (count == starts.length) {
                    starts = Arrays.copyOf(starts, count * 2);
                }
                starts[count++] = end + 1;
            }
            starts = Arrays.copyOf(starts, count);
            lineStarts = starts;
        }
        return starts;
    }

    @Override
    public String toString() {
        return name;
    }
}
