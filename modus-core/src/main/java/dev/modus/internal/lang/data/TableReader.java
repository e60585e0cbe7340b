package dev.modus.internal.lang.data;

import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.util.Suggestions;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the table in a CSV or TSV file as a spreadsheet saves it: its separator, its header, and its rows. */
public final class TableReader {
    /** The rows of a table, each with {@code arity} values. */
    public record Table(int arity, List<Row> rows) {}

    /**
     * How well a separator fits the file. The number of wanted headers counts first, and then the number of rows of
     * equal width.
     */
    private record Fit(char delimiter, int named, long regularRows) {
        static final Comparator<Fit> ORDER = Comparator.comparingInt(Fit::named).thenComparingLong(Fit::regularRows);
    }

    private final Source source;
    private final List<Term.Constant> wanted;
    private final Consumer<Diagnostic> notices;

    private TableReader(Source source, List<Term.Constant> wanted, Consumer<Diagnostic> notices) {
        this.source = source;
        this.wanted = wanted;
        this.notices = notices;
    }

    /** Reads the columns with the wanted headers, or all columns when none is wanted. */
    public static Table read(Source source, List<Term.Constant> wanted, Consumer<Diagnostic> notices) {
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
        Header header = Header.find(sheet.rows(), wanted);
        List<Row> body = sheet.rows().subList(header.index() + 1, sheet.rows().size());
        int[] columns = wanted.isEmpty()
                ? usedColumns(header.row(), body)
                : wanted.stream().mapToInt(name -> column(header, name)).toArray();
        if (header.doubtful()) {
            notices.accept(Diagnostic.notice(
                            header.row().span(),
                            header.index() > 0
                                    ? "this row is read as the header, and what is above it as a title"
                                    : "this row is read as the header, and not as a title")
                    .withHelp("name the columns in the directive to leave no doubt"));
        }
        List<Row> facts = new ArrayList<>(body.size());
        for (Row row : body) {
            if (row.values().equals(header.row().values()) && Sheet.width(row) > 1) {
                notices.accept(Diagnostic.notice(row.span(), "this row repeats the header, and gives no fact"));
            } else {
                facts.add(select(row, header.row(), columns, delimiter));
            }
        }
        return new Table(columns.length, facts);
    }

    private char guessDelimiter() {
        String usualFirst = source.name().toLowerCase(Locale.ROOT).endsWith(".csv") ? ",;\t" : "\t,;";
        List<Fit> fits = usualFirst
                .chars()
                .mapToObj(delimiter -> fit((char) delimiter))
                .sorted(Fit.ORDER.reversed())
                .toList();
        Fit best = fits.get(0);
        boolean tied = Fit.ORDER.compare(best, fits.get(1)) == 0 && best.regularRows > 0;
        if (tied && wanted.isEmpty() && best.delimiter != '\t') {
            throw new ModusException(Diagnostic.error(
                            source.line(1),
                            "both " + Text.quote("" + best.delimiter) + " and " + Text.quote("" + fits.get(1).delimiter)
                                    + " could separate the columns")
                    .withHelp("name the columns in the directive, or make `sep=;` or `sep=,` the first line"));
        }
        return best.delimiter;
    }

    private Fit fit(char delimiter) {
        List<Row> rows = Sheet.read(source, 0, delimiter, Header.SAMPLE_ROWS).rows();
        if (rows.isEmpty()) {
            return new Fit(delimiter, 0, 0);
        }
        Header header = Header.find(rows, wanted);
        int cells = header.row().values().size();
        long regular = rows.stream()
                .skip(header.index())
                .filter(row -> cells > 1 && row.values().size() == cells)
                .count();
        // If only one row has the separator and the rows above it do not, the file has one column and the separator is
        // text.
        return new Fit(
                delimiter,
                header.named(),
                header.index() > 0 && regular == 1 && rows.get(0).values().size() == 1 ? 0 : regular);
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

    private int column(Header header, Term.Constant name) {
        List<Integer> found = header.columns(name.value());
        Row row = header.row();
        if (found.isEmpty()) {
            throw new ModusException(Diagnostic.error(
                            name.span(), source.name() + " has no column " + Text.quote(name.value()))
                    .withNote(
                            row.span(),
                            "the headers are "
                                    + String.join(
                                            ", ",
                                            row.values().stream()
                                                    .map(Text::quote)
                                                    .toList()))
                    .withHelp(Suggestions.didYouMean(name.value(), row.values())));
        } else if (found.size() > 1) {
            throw new ModusException(
                    Diagnostic.error(row.span(), "two columns have the header " + Text.quote(name.value()))
                            .withHelp("rename one of them"));
        }
        return found.get(0);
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
            values[i] = columns[i] < cells ? Sheet.unquoted(row.values().get(columns[i])) : "";
        }
        return new Row(List.of(values), row.span());
    }
}
