package dev.modus.internal.editor;

import dev.modus.Program;
import dev.modus.internal.editor.Mention.Role;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.util.Text;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What an editor shows about the name under the pointer. */
public record Description(Span span, String markdown) {
    private static final int MOST_ANSWERS = 10;
    private static final int LONGEST_LINE = 200;

    /** Describes the predicate or the operator at a cursor, and spends at most the given time on its answers. */
    public static Optional<Description> at(EditorWorkspace workspace, Path file, int offset, Duration timeLimit) {
        return workspace
                .outline(file)
                .mentionAt(offset)
                .filter(mention -> !mention.isLocal())
                .map(mention ->
                        new Description(mention.span(), describe(mention, workspace.programsOf(file), timeLimit)))
                .filter(description -> !description.markdown().isEmpty());
    }

    private static String describe(Mention mention, List<Analysis> programs, Duration timeLimit) {
        for (Analysis program : programs) {
            List<OutlineItem> definitions = Navigation.nearestDefinitions(program, mention);
            if (!definitions.isEmpty()) {
                List<String> parts = new ArrayList<>(List.of(declaration(definitions)));
                parts.add(kind(mention, program) + ", defined by " + sources(definitions) + ".");
                if (mention.role() == Role.PREDICATE
                        && !Navigation.definitions(program, mention).isEmpty()) {
                    parts.add(answers(program, program.resolved(mention), timeLimit));
                }
                return Text.withoutCredentials(String.join("\n\n", parts).strip());
            }
        }
        List<BuiltinHelp> builtins = BuiltinHelp.named(mention.role(), mention.name());
        return builtins.isEmpty()
                ? ""
                : code(builtins.stream().map(BuiltinHelp::usage).toList()) + "\n\nBuilt in: "
                        + builtins.get(0).kind() + ". " + builtins.get(0).text();
    }

    /** The first definition that has a comment, or else the first. The comment stands in the code, so it stays text. */
    static String declaration(List<OutlineItem> definitions) {
        OutlineItem shown = definitions.stream()
                .filter(item -> !item.comment().isEmpty())
                .findFirst()
                .orElse(definitions.get(0));
        List<String> lines = new ArrayList<>(shown.comment());
        lines.add(shown.heading());
        return code(lines);
    }

    private static String kind(Mention mention, Analysis program) {
        if (mention.role() == Role.OPERATOR) {
            return "An operator";
        }
        String kind = program.program()
                .map(Program::kinds)
                .map(kinds -> kinds.get(mention.name()))
                .orElse("");
        return switch (kind) {
            case "image" -> "An image";
            case "layer" -> "A layer";
            case "logic" -> "Logic";
            default -> "A predicate";
        };
    }

    private static String sources(List<OutlineItem> definitions) {
        List<String> parts = new ArrayList<>();
        long rules = definitions.stream().filter(OutlineItem::isRule).count();
        long facts = definitions.stream().filter(OutlineItem::isClause).count() - rules;
        if (facts > 0) {
            parts.add(Text.count(facts, "fact"));
        }
        if (rules > 0) {
            parts.add(Text.count(rules, "rule"));
        }
        if (definitions.stream().anyMatch(item -> item.type() == Item.Type.FACTS)) {
            parts.add("a data file");
        }
        if (definitions.stream().anyMatch(item -> item.type() == Item.Type.PARAM)) {
            parts.add("a parameter");
        }
        return String.join(" and ", parts);
    }

    /** A call's answers fit the strings that it is given. A head shows those of the whole predicate. */
    private static String answers(Analysis analysis, Mention mention, Duration timeLimit) {
        Program program = analysis.program().orElse(null);
        if (program == null || mention.arity() < 0) {
            return "";
        }
        CallPattern call =
                CallPattern.of(mention.name(), mention.defines() ? List.of() : mention.arguments(), mention.arity());
        Instant deadline = Instant.now().plus(timeLimit);
        List<List<String>> answers;
        try {
            answers = call.answers(program, deadline);
        } catch (ModusException e) {
            return Instant.now().isAfter(deadline)
                    ? "Its answers take too long to list here."
                    : "Its answers cannot be listed: " + e.diagnostics().get(0).message() + ".";
        }
        String count = answers.isEmpty() ? "No answer" : Text.count(answers.size(), "answer");
        String heading = count + (analysis.isWhole() ? "" : ", without the clauses that have syntax errors");
        List<String> lines = answers.stream()
                .limit(MOST_ANSWERS)
                .map(answer -> Text.withoutCredentials(Text.literal(mention.name(), answer)))
                .map(line -> line.length() > LONGEST_LINE ? line.substring(0, LONGEST_LINE) + "..." : line)
                .collect(Collectors.toCollection(ArrayList::new));
        if (answers.size() > MOST_ANSWERS) {
            lines.add("# and " + (answers.size() - MOST_ANSWERS) + " more");
        }
        return answers.isEmpty() ? heading + "." : heading + ":\n\n" + code(lines);
    }

    private static String code(List<String> lines) {
        return "```modusfile\n" + String.join("\n", lines) + "\n```";
    }
}
