package dev.modus.data;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import dev.modus.source.Suggestions;
import dev.modus.source.Text;
import dev.modus.syntax.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the table in a CSV or TSV file as a spreadsheet saves it: its separator, its header, and its rows. */
public final class TableReader {
    private static final int SAMPLE_ROWS = 64;

    /** The rows of a table, each with {@code arity} values. */
    public record Table(int arity, List<Row> rows) {}

    private final Source source;
    private final @Nullable List<Term.Constant> wanted;
    private final Consumer<Diagnostic> notices;

    private TableReader(Source source, @Nullable List<Term.Constant> wanted, Consumer<Diagnostic> notices) {
        this.source = source;
        this.wanted = wanted;
        this.notices = notices;
    }

    /** Reads the columns with the wanted headers, or all columns when {@code wanted} is null. */
    public static Table read(Source source, @Nullable List<Term.Constant> wanted, Consumer<Diagnostic> notices) {
        return new TableReader(source, wanted, notices).read();
    }

    private Table read() {
        String firstLine = source.line(1).text();
        boolean declared = firstLine.matches("(?i)sep=[^\"]");
        char delimiter = declared ? firstLine.charAt(4) : guessDelimiter();
        Sheet sheet = Sheet.read(source, declared ? firstLine.length() : 0, delimiter, Integer.MAX_VALUE);
        sheet.requireReadable();
        if (sheet.rows().isEmpty()) {
            throw new ModusException(Diagnostic.error(source.line(1), "the file is empty, but a table needs a header"));
        }
        int headerAt = headerIndex(sheet.rows());
        Row header = sheet.rows().get(headerAt);
        List<Row> body = sheet.rows().subList(headerAt + 1, sheet.rows().size());
        int[] columns = wanted == null
                ? usedColumns(header, body)
                : wanted.stream().mapToInt(name -> column(header, name)).toArray();
        if (wanted == null) {
            checkHeaderIsCertain(sheet.rows(), headerAt, columns.length);
        }
        List<Row> facts = new ArrayList<>(body.size());
        for (Row row : body) {
            if (row.values().equals(header.values()) && Sheet.width(header) > 1) {
                notices.accept(Diagnostic.notice(row.span(), "this row repeats the header, and gives no fact"));
            } else {
                facts.add(select(row, header, columns, delimiter));
            }
        }
        return new Table(columns.length, facts);
    }

    /** The separator under which the wanted headers appear and the most rows are as wide as the header. */
    private char guessDelimiter() {
        String usualFirst = source.name().toLowerCase(Locale.ROOT).endsWith(".csv") ? ",;\t" : "\t,;";
        Sheet best = Sheet.read(source, 0, usualFirst.charAt(0), SAMPLE_ROWS);
        for (int i = 1; i < usualFirst.length(); i++) {
            Sheet other = Sheet.read(source, 0, usualFirst.charAt(i), SAMPLE_ROWS);
            if (fit(other) > fit(best)) {
                best = other;
            } else if (wanted == null && fit(other) > 0 && fit(other) == fit(best) && best.delimiter() != '\t') {
                throw new ModusException(Diagnostic.error(
                                best.rows().get(headerIndex(best.rows())).span(),
                                "both " + Text.quote("" + best.delimiter()) + " and "
                                        + Text.quote("" + other.delimiter()) + " could separate the columns")
                        .withHelp("name the columns in the directive, or make `sep=;` or `sep=,` the first line"));
            }
        }
        return best.delimiter();
    }

    private int fit(Sheet sheet) {
        if (sheet.rows().isEmpty()) {
            return 0;
        }
        int headerAt = headerIndex(sheet.rows());
        Row header = sheet.rows().get(headerAt);
        int width = header.values().size();
        long regular = sheet.rows().stream()
                .skip(headerAt)
                .filter(row -> row.values().size() == width)
                .count();
        return 2 * SAMPLE_ROWS * matches(header) + (width > 1 ? (int) regular : 0);
    }

    /** What stands above the header is a title. */
    private int headerIndex(List<Row> rows) {
        List<Row> sample = rows.subList(0, Math.min(rows.size(), SAMPLE_ROWS));
        Row best = sample.stream().max(Comparator.comparingInt(this::matches)).orElseThrow();
        if (matches(best) > 0) {
            return sample.indexOf(best);
        }
        int first = 0;
        while (first < sample.size() && filled(sample.get(first)) == 1) {
            first++;
        }
        // One wide row among many narrow ones is a stray separator in a list, not a header under a long title.
        int width = first == sample.size() ? 0 : sample.get(first).values().size();
        long wide = sample.stream()
                .skip(first)
                .filter(row -> row.values().size() >= width)
                .count();
        return wide > 1 && 2 * wide > sample.size() - first ? first : 0;
    }

    private void checkHeaderIsCertain(List<Row> rows, int headerAt, int width) {
        Row header = rows.get(headerAt);
        boolean setApart = headerAt + 1 < rows.size()
                && rows.get(headerAt + 1).span().line() > header.span().line() + 1;
        if (width == 1 && setApart) {
            throw new ModusException(
                    Diagnostic.error(header.span(), "this could be the header of the one column, or a title above it")
                            .withHelp("name the column in the directive, or remove the empty line that follows"));
        } else if (headerAt > 0) {
            notices.accept(
                    Diagnostic.notice(header.span(), "this row is read as the header, and what is above as a title")
                            .withHelp("name the columns in the directive to say so"));
        }
    }

    private int matches(Row row) {
        if (wanted == null) {
            return 0;
        }
        List<String> cells = row.values().stream().map(TableReader::comparable).toList();
        return (int) wanted.stream()
                .filter(name -> cells.contains(comparable(name.value())))
                .count();
    }

    /** Spreadsheets save empty columns on either side of a table. */
    private static int[] usedColumns(Row header, List<Row> body) {
        return IntStream.range(0, header.values().size())
                .filter(i -> !header.values().get(i).isBlank()
                        || body.stream()
                                .anyMatch(row -> i < row.values().size()
                                        && !row.values().get(i).isBlank()))
                .toArray();
    }

    private int column(Row header, Term.Constant name) {
        List<String> headers =
                header.values().stream().map(TableReader::comparable).toList();
        int found = headers.indexOf(comparable(name.value()));
        if (found < 0) {
            throw new ModusException(Diagnostic.error(
                            name.span(), source.name() + " has no column " + Text.quote(name.value()))
                    .withNote(
                            header.span(),
                            "the headers are "
                                    + String.join(
                                            ", ",
                                            header.values().stream()
                                                    .map(Text::quote)
                                                    .toList()))
                    .withHelp(Suggestions.didYouMean(name.value(), header.values())));
        } else if (found != headers.lastIndexOf(headers.get(found))) {
            throw new ModusException(
                    Diagnostic.error(header.span(), "two columns have the header " + Text.quote(name.value()))
                            .withHelp("rename one of them"));
        }
        return found;
    }

    private static Row select(Row row, Row header, int[] columns, char delimiter) {
        int cells = row.values().size();
        if (Sheet.width(row) > header.values().size() || cells < Sheet.width(header)) {
            throw new ModusException(Diagnostic.error(
                            row.span(),
                            "this row has " + Text.count(cells, "cell") + ", but the header has " + Sheet.width(header))
                    .withNote(header.span(), "the header")
                    .withHelp("give each column a cell, empty if need be, and quote a value that holds "
                            + Text.quote("" + delimiter)));
        }
        String[] values = new String[columns.length];
        for (int i = 0; i < columns.length; i++) {
            values[i] = columns[i] < cells ? row.values().get(columns[i]) : "";
        }
        return new Row(List.of(values), row.span());
    }

    private static long filled(Row row) {
        return row.values().stream().filter(cell -> !cell.isBlank()).count();
    }

    private static String comparable(String header) {
        String bare = header.replace('\u00A0', ' ').strip().toLowerCase(Locale.ROOT);
        // After a space, the CSV parser takes quotes for text.
        return bare.length() > 1 && bare.startsWith("\"") && bare.endsWith("\"")
                ? bare.substring(1, bare.length() - 1)
                : bare;
    }
}
