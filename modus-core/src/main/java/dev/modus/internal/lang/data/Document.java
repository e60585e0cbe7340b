package dev.modus.internal.lang.data;

import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;

/** Collects the facts of a JSON or YAML document: for each scalar, the keys that lead to it and then its value. */
final class Document {
    private final Limits limits;
    private final List<String> path = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();
    private long entered;

    Document(Limits limits) {
        this.limits = limits;
    }

    void enter(String key, Span place) {
        path.add(key);
        // YAML's aliases let a small file stand for a huge or an endless document.
        check(Limit.NESTING, path.size(), 1, "levels", place);
        check(Limit.ANSWERS, ++entered, 2, "values", place);
    }

    void leave() {
        path.remove(path.size() - 1);
    }

    void scalar(String value, Span place) {
        List<String> values = new ArrayList<>(path);
        values.add(value);
        rows.add(new Row(values, place));
    }

    List<Row> rows() {
        return rows;
    }

    private void check(Limit limit, long count, int multiple, String what, Span place) {
        long most = multiple * limits.get(limit);
        if (count > most) {
            throw new ModusException(Diagnostic.error(place, "the document has more than " + most + " " + what)
                    .withHelp(limit.advice()));
        }
    }
}
