package dev.modus.internal.editor;

import dev.modus.internal.lang.syntax.Parser;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A program's files with each item that has a syntax error replaced by spaces. All else stays at its offset. */
final class SoundClauses {
    private static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w-]*");

    private final Set<String> lostNames = new HashSet<>();
    private Buffers buffers;
    private boolean leavesOutAny;
    private boolean lostAnInclude;

    SoundClauses(List<Outline> outlines, Buffers original, Limits limits) {
        buffers = original;
        for (Outline outline : outlines) {
            if (!parses(outline.source().text(), limits)) {
                leavesOutAny = true;
                buffers = buffers.with(outline.path(), soundText(outline, limits));
            }
        }
    }

    static boolean parses(String text, Limits limits) {
        List<Diagnostic> errors = new ArrayList<>();
        new Parser(new Source("", text), limits, errors::add).file();
        return errors.isEmpty();
    }

    private String soundText(Outline outline, Limits limits) {
        String text = outline.source().text();
        char[] sound = new char[text.length()];
        for (int i = 0; i < sound.length; i++) {
            sound[i] = text.charAt(i) == '\n' ? '\n' : ' ';
        }
        for (OutlineItem item : outline.items()) {
            Span span = item.span();
            if (parses(span.text(), limits)) {
                text.getChars(span.start(), span.end(), sound, span.start());
            } else {
                // A string that is not closed swallows the clauses after it, so any word may be a definition.
                NAME.matcher(span.text()).results().forEach(name -> lostNames.add(name.group()));
                lostAnInclude |= lostNames.contains("include");
            }
        }
        return new String(sound);
    }

    boolean leavesOutAny() {
        return leavesOutAny;
    }

    Buffers buffers() {
        return buffers;
    }

    /** Whether a finding about the remaining clauses holds whatever the others were meant to define. */
    boolean isCertain(Diagnostic finding) {
        Span span = finding.span();
        if (span == null || lostAnInclude) {
            return false;
        }
        Matcher name = NAME.matcher(span.text());
        return !name.lookingAt() || !lostNames.contains(name.group());
    }
}
