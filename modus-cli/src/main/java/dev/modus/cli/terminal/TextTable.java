package dev.modus.cli.terminal;

import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.List;

/** Columns of text under a heading, padded with spaces. */
public final class TextTable {
    private static final int GAP = 2;
    // One very long cell must not push every other row off the screen.
    private static final int MAX_COLUMN_WIDTH = 80;

    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    public TextTable(List<String> headings) {
        widths = new int[headings.size()];
        add(headings);
    }

    /** Adds a row, which may leave out its last cells. */
    public void add(List<String> cells) {
        List<String> row = new ArrayList<>();
        for (String cell : cells) {
            String shown = Text.printable(cell);
            widths[row.size()] = Math.max(widths[row.size()], Math.min(Humanize.width(shown), MAX_COLUMN_WIDTH));
            row.add(shown);
        }
        rows.add(row);
    }

    /** Returns the table as lines, each with its line end. */
    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                String cell = row.get(column);
                line.append(cell).append(" ".repeat(Math.max(0, widths[column] - Humanize.width(cell)) + GAP));
            }
            out.append(line.toString().stripTrailing()).append('\n');
        }
        return out.toString();
    }
}
