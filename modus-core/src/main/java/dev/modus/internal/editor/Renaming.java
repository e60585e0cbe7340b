package dev.modus.internal.editor;

import dev.modus.internal.editor.Mention.Role;
import dev.modus.internal.lang.syntax.Names;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Finds the places to change when a name is renamed. A renaming that could change a program's meaning is refused with a
 * {@link ModusException}.
 */
public final class Renaming {
    /** Modus calls a predicate of this name for the images of a Dockerfile. */
    private static final String DOCKERFILE_HOOK = "dockerfile_image";

    private final EditorWorkspace workspace;
    private final Path file;
    private final Outline outline;
    private final Mention target;

    /** Starts to rename the name at a cursor. */
    public Renaming(EditorWorkspace workspace, Path file, int offset) {
        this.workspace = workspace;
        this.file = file;
        this.outline = workspace.outline(file);
        this.target = outline.mentionAt(offset).orElseThrow(() -> refusal("there is no name here to rename"));
        if (target.isAnonymous()) {
            throw refusal("each `" + target.name() + "` is a variable of its own, so there is nothing to rename");
        } else if (!target.isLocal()
                && workspace.programsOf(file).stream()
                        .allMatch(program ->
                                Navigation.definitions(program, target).isEmpty())) {
            boolean isBuiltin = BuiltinHelp.exists(target.role(), target.name(), target.arity());
            throw refusal("`" + target.signature() + (isBuiltin ? "` is a built-in" : "` is not defined"));
        }
        refuseHook(target.name());
    }

    /** The name at the cursor. */
    public Span span() {
        return target.span();
    }

    /** The places that must get the new name. */
    public List<Span> to(String name) {
        if (!Names.isValid(name)) {
            throw refusal("`" + name
                    + "` is no name: start with a letter or `_`, and go on with letters, digits, `_` and `-`");
        } else if (name.equals(target.name())) {
            return List.of();
        }
        return (target.isLocal() ? inClause(name) : inPrograms(name))
                .stream().map(Mention::span).toList();
    }

    private List<Mention> inClause(String name) {
        OutlineItem clause = outline.itemAt(target.span().start()).orElseThrow();
        if (!SoundClauses.parses(clause.span().text(), workspace.limits())) {
            throw refusal("this clause has a syntax error, which could hide a use of `" + target.name() + "`");
        } else if (renamed(name).isAnonymous()) {
            throw refusal("each `" + name + "` is a variable of its own, so the uses would no longer be linked");
        }
        for (Mention other : clause.mentions()) {
            // An operand is written like a predicate with no arguments, so it would capture such a call.
            boolean isCaptured = target.role() == Role.OPERAND && other.role() == Role.PREDICATE && other.arity() == 0;
            if (other.name().equals(name) && (other.role() == target.role() || isCaptured)) {
                throw refusal("this clause already uses `" + name + "`");
            }
        }
        return Navigation.locals(outline, target);
    }

    private List<Mention> inPrograms(String name) {
        refuseHook(name);
        // A file that was made since the last search may include this one.
        workspace.searchAgain();
        if (!workspace.knowsAllModusfiles()) {
            throw refusal("the editor's folder holds more than " + ModusfileFinder.MOST_ENTRIES
                    + " files, so some uses could be missed; open the project's own folder");
        }
        Usages usages = Usages.of(workspace, file, target);
        for (Analysis program : usages.programs()) {
            refuseSyntaxErrors(program);
        }
        for (int arity : arities(usages)) {
            if (BuiltinHelp.exists(target.role(), name, arity)) {
                throw refusal("`" + name + "` is a built-in");
            }
            usages.programs()
                    .forEach(program -> refuseCollisions(program, renamed(name).withArity(arity)));
        }
        refuseNewErrors(usages, name);
        return usages.all();
    }

    private List<Integer> arities(Usages usages) {
        Analysis own = usages.programs().iterator().next();
        return usages.all().stream()
                .map(mention -> own.resolved(mention).arity())
                .distinct()
                .toList();
    }

    private void refuseSyntaxErrors(Analysis program) {
        for (Outline each : program.outlines()) {
            if (!SoundClauses.parses(each.source().text(), workspace.limits())) {
                throw refusal(each.path() + " has a syntax error, which could hide a use of `" + target.name() + "`");
            }
        }
    }

    private void refuseCollisions(Analysis program, Mention renamed) {
        for (OutlineItem item : program.items().toList()) {
            for (Mention other : item.mentions()) {
                boolean isTaken =
                        other.isNamedLike(renamed) && program.resolved(other).accepts(renamed.arity());
                boolean wouldCapture = other.role() == Role.OPERAND
                        && other.name().equals(renamed.name())
                        && renamed.role() == Role.PREDICATE
                        && item.mentions().stream()
                                .anyMatch(call -> call.isNamedLike(target) && call.arity() == 0 && renamed.accepts(0));
                if (isTaken || wouldCapture) {
                    throw refusal("`" + renamed.name() + "` is already used at " + other.span());
                }
            }
        }
    }

    /**
     * Tries the renaming. This finds what the names alone do not show: a predicate of the new name with another arity
     * and another kind, or a second program in which the old name meant a built-in.
     */
    private void refuseNewErrors(Usages usages, String name) {
        Buffers changed = workspace.buffers();
        for (Map.Entry<Path, List<Mention>> each : usages.byFile().entrySet()) {
            changed = changed.with(each.getKey(), replaced(each.getValue(), name));
        }
        for (Analysis program : usages.programs()) {
            List<Diagnostic> earlier = errors(program.quickFindings());
            List<Diagnostic> later = errors(program.over(changed).quickFindings());
            if (later.size() > earlier.size()) {
                List<String> known = earlier.stream().map(Diagnostic::message).toList();
                Diagnostic added = Stream.concat(
                                later.stream().filter(error -> !known.contains(error.message())), later.stream())
                        .findFirst()
                        .orElseThrow();
                throw refusal("that would break " + program.root().path() + ": " + added.message());
            }
        }
    }

    private static List<Diagnostic> errors(List<Diagnostic> findings) {
        return findings.stream().filter(Diagnostic::isError).toList();
    }

    private static String replaced(List<Mention> inOneFile, String name) {
        String text = inOneFile.get(0).span().source().text();
        StringBuilder out = new StringBuilder();
        int copied = 0;
        for (Mention mention : inOneFile) {
            out.append(text, copied, mention.span().start()).append(name);
            copied = mention.span().end();
        }
        return out.append(text, copied, text.length()).toString();
    }

    private void refuseHook(String name) {
        if (target.role() == Role.PREDICATE && target.accepts(1) && name.equals(DOCKERFILE_HOOK)) {
            throw refusal("`dockerfile(...)` calls `" + DOCKERFILE_HOOK + "` by that name");
        }
    }

    private Mention renamed(String name) {
        return new Mention(target.role(), name, target.span(), false, target.arguments(), target.arity());
    }

    private static ModusException refusal(String reason) {
        return new ModusException(Diagnostic.error(null, reason));
    }
}
