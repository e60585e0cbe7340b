package dev.modus.internal.lang.data;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a CSV or TSV file, before the header and the table are found in them.
 *
 * @param rows those with any text in them
 * @param unreadable the row at which the quoting went wrong, if it did
 */
record Sheet(char delimiter, List<Row> rows, @Nullable Span unreadable) {

    /** Reads up to {@code most} rows, beginning at an offset. A space after every separator is layout, not text. */
    static Sheet read(Source source, int start, char delimiter, int most) {
        CSVFormat.Builder format = CSVFormat.RFC4180.builder().setDelimiter(delimiter);
        Sheet sheet = read(source, start, format.get(), most);
        if (sheet.unreadable != null && delimiter == '\t') {
            // Many programs write tab-separated text with no quoting at all.
            return read(source, start, format.setQuote(null).get(), most);
        } else if (sheet.unreadable != null
                && sheet.rows.isEmpty()
                && sheet.unreadable.text().indexOf(delimiter) < 0
                && sheet.unreadable.end() > start) {
            // The first line may be a title that starts with a quote.
            return read(source, sheet.unreadable.end(), delimiter, most);
        }
        return sheet.isPadded()
                ? read(source, start, format.setIgnoreSurroundingSpaces(true).get(), most)
                : sheet;
    }

    private boolean isPadded() {
        List<String> secondCells = rows.stream()
                .filter(row -> row.values().size() > 1)
                .map(row -> row.values().get(1))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return !secondCells.isEmpty() && secondCells.stream().allMatch(cell -> cell.startsWith(" "));
    }

    private static Sheet read(Source source, int start, CSVFormat format, int most) {
        char delimiter = format.getDelimiterString().charAt(0);
        String text = source.text().substring(start);
        List<Row> rows = new ArrayList<>();
        Span last = null;
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (Iterator<CSVRecord> records = parser.iterator(); rows.size() < most && records.hasNext(); ) {
                CSVRecord record = records.next();
                int offset = start + (int) record.getCharacterPosition();
                int lineEnd = source.text().indexOf('\n', offset);
                last = source.span(offset, lineEnd < 0 ? source.text().length() : lineEnd);
                Row row = new Row(List.of(record.values()), last);
                if (width(row) > 0) {
                    rows.add(row);
                }
            }
            return new Sheet(delimiter, rows, null);
        } catch (IOException | UncheckedIOException malformed) {
            return new Sheet(delimiter, rows, source.line(last == null ? 1 : last.line() + 1));
        }
    }

    /** After a space, the CSV parser takes the quotes around a cell for text. */
    static String unquoted(String cell) {
        boolean quoted = cell.startsWith(" ") && cell.matches(" +\"[^\"]*\" *");
        return quoted ? cell.substring(cell.indexOf('"') + 1, cell.lastIndexOf('"')) : cell;
    }

    /** The number of cells up to the last one with text. */
    static int width(Row row) {
        int width = row.values().size();
        while (width > 0 && row.values().get(width - 1).isBlank()) {
            width--;
        }
        return width;
    }

    void requireReadable() {
        if (unreadable != null) {
            throw new ModusException(
                    Diagnostic.error(unreadable, "a quoted cell from this row on is not closed properly")
                            .withHelp("end it with `\"` just before the separator, and double each quote inside it"));
        }
    }
}
