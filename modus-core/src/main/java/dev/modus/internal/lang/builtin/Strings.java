package dev.modus.internal.lang.builtin;

import static dev.modus.internal.lang.builtin.Invocation.FAILS;

import dev.modus.internal.step.Template;
import dev.modus.internal.util.Text;
import dev.modus.source.Limits.Limit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The built-ins that join and cut strings. */
final class Strings {
    private Strings() {}

    static List<List<String>> concat(Invocation call) {
        if (call.has(0) && call.has(1)) {
            return call.gives(call.get(0) + call.get(1));
        }
        String whole = call.get(2);
        boolean byPrefix = call.has(0);
        String known = call.get(byPrefix ? 0 : 1);
        if (!(byPrefix ? whole.startsWith(known) : whole.endsWith(known))) {
            return FAILS;
        }
        int cut = byPrefix ? known.length() : whole.length() - known.length();
        return call.gives(whole.substring(0, cut), whole.substring(cut), whole);
    }

    static List<List<String>> replace(Invocation call) {
        if (call.get(1).isEmpty()) {
            return call.gives(call.get(0));
        }
        List<String> kept = split(call.get(0), call.get(1));
        // The result can be as long as the product of its inputs, so it is measured before it is made.
        if ((kept.size() - 1L) * call.get(2).length() > call.maxLength()) {
            throw new IllegalArgumentException(
                    "the result is longer than " + call.maxLength() + " characters; " + Limit.STRING_LENGTH.advice());
        }
        return call.gives(String.join(call.get(2), kept));
    }

    /** Gives what {@code ${S%.*}} gives in a Dockerfile, where the edit is {@code %.*}. */
    static List<List<String>> edit(Invocation call) {
        Template template = Template.parse("${S" + call.get(1) + "}");
        if (template.pieces().size() > 1
                || !template.variables().equals(Set.of("S"))
                || call.get(1).isEmpty()) {
            throw new IllegalArgumentException(
                    Text.quote(call.get(1)) + " is no edit; write one like \"#v\", \"%.*\" or \"//./-\"");
        } else if ((call.get(0).length() + 1L) * call.get(1).length() > 128 * call.maxLength()) {
            throw new IllegalArgumentException(
                    "the text and the edit are too long together; " + Limit.STRING_LENGTH.advice());
        }
        return call.gives(template.expand(name -> call.get(0), unset -> {}));
    }

    static List<List<String>> split(Invocation call) {
        List<List<String>> rows = new ArrayList<>();
        for (String part : split(call.get(0), call.get(1))) {
            rows.add(call.row(Integer.toString(rows.size()), part));
        }
        return rows;
    }

    private static List<String> split(String text, String separator) {
        if (separator.isEmpty()) {
            return text.codePoints().mapToObj(Character::toString).toList();
        }
        List<String> parts = new ArrayList<>();
        int start = 0;
        for (int end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
            parts.add(text.substring(start, end));
            start = end + separator.length();
        }
        parts.add(text.substring(start));
        return parts;
    }
}
