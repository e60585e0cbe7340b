package dev.modus.internal.lang.data;

import dev.modus.internal.lang.syntax.Term;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The header row of a table. Any rows above it are a title.
 *
 * @param index its place among the sheet's rows
 * @param named how many of the wanted headers it has
 * @param doubtful whether its shape alone had to tell it from a title
 */
record Header(int index, Row row, int named, boolean doubtful) {
    /** How many rows are looked at. */
    static final int SAMPLE_ROWS = 64;

    private static final Pattern DIGIT = Pattern.compile("\\d");
    private static final Pattern PROSE = Pattern.compile("\\S\\s+\\S|:\\s*$");

    /**
     * Finds the row with the most wanted headers. If none is wanted, it takes the first row that is as wide as the
     * table.
     */
    static Header find(List<Row> rows, List<Term.Constant> wanted) {
        List<Row> sample = rows.subList(0, Math.min(rows.size(), SAMPLE_ROWS));
        int best = byShape(sample);
        for (int i = 0; i < sample.size(); i++) {
            if (named(sample.get(i), wanted) > named(sample.get(best), wanted)) {
                best = i;
            }
        }
        int named = named(sample.get(best), wanted);
        return new Header(best, sample.get(best), named, named == 0 && (best > 0 || isSetApart(sample, 0)));
    }

    private static int byShape(List<Row> rows) {
        // The table's width is the median of the later rows, because a title affects only the first rows and a stray
        // separator only a few.
        int[] counts = rows.stream()
                .skip(rows.size() / 2)
                .mapToInt(row -> row.values().size())
                .sorted()
                .toArray();
        int cells = counts[(counts.length - 1) / 2];
        int width = rows.stream()
                .filter(row -> row.values().size() <= cells)
                .mapToInt(Sheet::width)
                .max()
                .orElse(0);
        int first = 0;
        while (Sheet.width(rows.get(first)) != width) {
            first++;
        }
        if (first == rows.size() - 1 && rows.get(0).values().size() != cells && Sheet.width(rows.get(0)) > 1) {
            // This is more likely a header and a faulty row than a title and an empty table.
            return 0;
        }
        return isSetApart(rows, first) && readsAsTitle(rows, first) ? first + 1 : first;
    }

    private static boolean isSetApart(List<Row> rows, int index) {
        return index + 1 < rows.size()
                && rows.get(index + 1).span().line() > rows.get(index).span().line() + 1;
    }

    /** For a row as wide as the table and above an empty line: whether the next row looks more like a header. */
    private static boolean readsAsTitle(List<Row> rows, int index) {
        Row next = rows.get(index + 1);
        boolean digitsFollow = rows.stream().skip(index + 2L).anyMatch(row -> has(row, DIGIT));
        return !has(next, DIGIT) && !has(next, PROSE) && (has(rows.get(index), PROSE) || digitsFollow);
    }

    private static boolean has(Row row, Pattern pattern) {
        return row.values().stream().anyMatch(cell -> pattern.matcher(cell).find());
    }

    private static int named(Row row, List<Term.Constant> wanted) {
        return (int) wanted.stream()
                .filter(name -> !positions(row, name.value()).isEmpty())
                .count();
    }

    /** The columns under a header, letter case and outer spaces aside. */
    List<Integer> columns(String name) {
        return positions(row, name);
    }

    private static List<Integer> positions(Row row, String name) {
        return IntStream.range(0, row.values().size())
                .filter(i -> comparable(row.values().get(i)).equals(comparable(name)))
                .boxed()
                .toList();
    }

    private static String comparable(String header) {
        return Sheet.unquoted(header).replace('\u00A0', ' ').strip().toLowerCase(Locale.ROOT);
    }
}
