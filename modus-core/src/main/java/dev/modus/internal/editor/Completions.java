package dev.modus.internal.editor;

import dev.modus.internal.editor.CompletionSite.Form;
import dev.modus.internal.editor.Mention.Role;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.util.Text;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Lists what may be written at a cursor. Each candidate starts with what has been typed, letter case aside. */
public final class Completions {
    public enum Kind {
        PREDICATE,
        OPERATOR,
        VARIABLE,
        VALUE,
        DIRECTIVE
    }

    /**
     * One thing to write.
     *
     * @param detail how it is called
     * @param help Markdown; may be empty
     */
    public record Candidate(String text, Span replaced, Kind kind, String detail, String help) {}

    /** A data file can hold more values than a menu should. */
    public static final int MOST_CANDIDATES = 300;

    private static final Pattern COMPARED_VARIABLE = Pattern.compile("(?<![\\w-])([\\w-]++)\\s*+!?=\\s*+$");

    private final CompletionSite site;
    private final List<Analysis> programs;
    private final Instant deadline;
    private final Map<String, Candidate> candidates = new LinkedHashMap<>();

    private Completions(CompletionSite site, List<Analysis> programs, Duration timeLimit) {
        this.site = site;
        this.programs = programs;
        this.deadline = Instant.now().plus(timeLimit);
    }

    /** The candidates, the likeliest first. At most the given time is spent on solving for values. */
    public static List<Candidate> at(EditorWorkspace workspace, Path file, int offset, Duration timeLimit) {
        return CompletionSite.at(workspace.outline(file), offset)
                .map(site -> new Completions(site, workspace.programsOf(file), timeLimit).list())
                .orElse(List.of());
    }

    private List<Candidate> list() {
        Mention placeholder = site.placeholder().orElse(null);
        if (site.form() == Form.INSERTION) {
            addLocals(Role.VARIABLE);
        } else if (placeholder != null && placeholder.role() == Role.VARIABLE) {
            addValues();
            addLocals(Role.VARIABLE);
        } else if (placeholder != null && site.form() == Form.WORD) {
            addNames(placeholder);
        } else if (site.form() == Form.WORD && site.before().strip().equals(":-")) {
            new TreeSet<>(OutlineReader.DIRECTIVES.keySet()).forEach(name -> add(name, Kind.DIRECTIVE, "", ""));
        }
        return List.copyOf(candidates.values());
    }

    private void addNames(Mention placeholder) {
        Role role = placeholder.role();
        Kind kind = role == Role.OPERATOR ? Kind.OPERATOR : Kind.PREDICATE;
        if (role == Role.PREDICATE) {
            addLocals(Role.OPERAND);
        }
        for (Analysis program : programs) {
            Map<String, List<OutlineItem>> definitions = program.items()
                    .filter(item -> item.head() != null && item.head().role() == role)
                    .filter(item -> isWanted(Objects.requireNonNull(item.head())))
                    .collect(Collectors.groupingBy(
                            item -> Objects.requireNonNull(item.head()).signature(),
                            LinkedHashMap::new,
                            Collectors.toList()));
            definitions
                    .values()
                    .forEach(items -> add(
                            Objects.requireNonNull(items.get(0).head()).name(),
                            kind,
                            items.get(0).heading(),
                            Description.declaration(items)));
        }
        for (BuiltinHelp builtin : placeholder.defines() ? List.<BuiltinHelp>of() : BuiltinHelp.ALL) {
            if (builtin.role() == role) {
                add(builtin.signature().word(), kind, builtin.usage(), builtin.text());
            }
        }
        if (role == Role.PREDICATE && !site.typed().isEmpty()) {
            // A goal may also start with a variable, as in `Mode = "debug"`.
            addLocals(Role.VARIABLE);
        }
    }

    /** The word being typed may read as a definition, but it is no candidate for itself. */
    private boolean isWanted(Mention mention) {
        Span typed = site.replaced();
        return startsAsTyped(mention.name())
                && !(mention.span().start() == typed.start()
                        && mention.span().source().text().equals(typed.source().text()));
    }

    private void addLocals(Role role) {
        for (Mention mention : site.item().mentions()) {
            boolean isOther = mention.span().start() != site.replaced().start();
            if (mention.role() == role && isOther && !mention.isAnonymous() && site.form() != Form.STRING) {
                add(mention.name(), Kind.VARIABLE, "", "");
            }
        }
    }

    private void addValues() {
        for (Mention call : site.item().mentions()) {
            List<Term> arguments = call.arguments();
            for (int i = 0; i < arguments.size(); i++) {
                int position = i;
                if (site.isPlaceholder(arguments.get(i)) && arguments.get(i) instanceof Term.Variable) {
                    addValues(known -> known.addArgument(call, position));
                }
            }
        }
        Matcher compared = COMPARED_VARIABLE.matcher(site.before());
        if (compared.find()) {
            addValues(known -> known.addVariable(site.item(), compared.group(1)));
        }
    }

    private void addValues(Consumer<KnownValues> search) {
        for (Analysis program : programs) {
            KnownValues known = new KnownValues(program, deadline);
            search.accept(known);
            known.values().forEach(value -> add(Text.quote(value), Kind.VALUE, "", ""));
        }
    }

    private void add(String text, Kind kind, String detail, String help) {
        if (candidates.size() < MOST_CANDIDATES && startsAsTyped(kind == Kind.VALUE ? text.substring(1) : text)) {
            Candidate candidate = new Candidate(
                    text, site.replaced(), kind, Text.withoutCredentials(detail), Text.withoutCredentials(help));
            candidates.putIfAbsent(kind + " " + text + " " + detail, candidate);
        }
    }

    private boolean startsAsTyped(String text) {
        return text.regionMatches(true, 0, site.typed(), 0, site.typed().length());
    }
}
