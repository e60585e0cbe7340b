package dev.modus.transpile;

import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.Template;
import dev.modus.internal.step.Variables;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Caching;
import dev.modus.plan.Run;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The command of a {@code RUN}. Its directory and variables are set inside it, so they cannot leak. */
final class RunText {
    /** A container or its shell sets these, whether or not the image has them. */
    private static final Set<String> RUNTIME_VARIABLES = Set.of("HOME", "HOSTNAME", "PWD", "OLDPWD", "SHLVL");

    private final ResolvedRun resolved;
    private final InferredConfig.Shell shell;
    private final Span place;
    private final Consumer<Diagnostic> warnings;
    private final StringBuilder setUp = new StringBuilder();
    private final List<String> oddNames = new ArrayList<>();

    RunText(
            ResolvedRun resolved,
            InferredConfig.Shell shell,
            boolean directoryExists,
            Span place,
            Consumer<Diagnostic> warnings) {
        this.resolved = resolved;
        this.shell = shell;
        this.place = place;
        this.warnings = warnings;
        Run run = resolved.run();
        setUp.append(cacheKeys(run.caching()));
        if (run.workdir() != null) {
            String path = ImagePaths.clean(run.workdir());
            String directory = shellWord(VariableMarks.starts(path) ? path : path.replaceFirst("^(?![/.])", "./"));
            setUp.append(directoryExists ? "" : "test -d " + directory + " || mkdir -p " + directory + "; ");
            setUp.append("cd ").append(directory).append(" || exit; ");
        }
        // One command sets them all, so that each value sees the image's variables and not the new ones.
        List<String> assignments = new ArrayList<>();
        resolved.variablesToExport().forEach((name, value) -> {
            if (Variables.isShellName(name)) {
                assignments.add(name + "=" + shellWord(value));
            } else if (VariableMarks.isIn(name + value)) {
                throw Quoting.unsupported(place, "`::expand` on a variable whose name a shell cannot set");
            } else {
                oddNames.add(name + "=" + value);
            }
        });
        setUp.append(assignments.isEmpty() ? "" : "export " + String.join(" ", assignments) + "; ");
    }

    /** The run as a here-document, or null if {@link #command()} is to be written. */
    @Nullable
    HeredocText heredoc() {
        Run run = resolved.run();
        if (run.form() == Run.Form.SCRIPT) {
            String name = run.words().get(1);
            if (!setUp.isEmpty() || !oddNames.isEmpty() || shell == InferredConfig.Shell.NOT_THE_BASES) {
                return null;
            }
            HeredocText script = HeredocText.of(HeredocText.ended(run.command()), name, place);
            return script.opening().equals("<<'" + name + "'") ? script : null;
        }
        // Only the base's shell needs this form for a command. Elsewhere the JSON form serves every Docker.
        String text = setUp + run.command();
        boolean suits = run.form() == Run.Form.SHELL
                && shell == InferredConfig.Shell.THE_BASES
                && !Quoting.fitsShellForm(text)
                && !text.startsWith("#!")
                && !text.endsWith("\\");
        return suits ? HeredocText.of(HeredocText.ended(forTheBasesShell(run.command())), "EOF", place) : null;
    }

    /** What follows the flags. A script's file must be mounted. */
    String command() {
        List<String> words = resolved.command();
        boolean hasShell = resolved.run().form() != Run.Form.EXEC;
        if (hasShell && shell == InferredConfig.Shell.THE_BASES) {
            String script = forTheBasesShell(words.get(words.size() - 1));
            if (!Quoting.fitsShellForm(script)) {
                throw notForTheBasesShell();
            }
            return script;
        } else if (hasShell
                && oddNames.isEmpty()
                && (setUp.isEmpty() || resolved.image().shell().equals(RunDefaults.DEFAULT_SHELL))) {
            String script = setUp + words.get(words.size() - 1);
            List<String> all = new ArrayList<>(resolved.image().shell());
            all.add(script);
            // The plain form would use the base's SHELL, if it has one.
            return shell == InferredConfig.Shell.KNOWN && Quoting.fitsShellForm(script) ? script : Quoting.json(all);
        } else if (setUp.isEmpty() && oddNames.isEmpty()) {
            return Quoting.json(words);
        }
        List<String> all = new ArrayList<>(RunDefaults.DEFAULT_SHELL);
        all.addAll(List.of(setUp + "exec \"$@\"", "sh"));
        all.addAll(oddNames.isEmpty() ? List.of() : List.of("env", "--"));
        all.addAll(oddNames);
        all.addAll(words);
        return Quoting.json(all);
    }

    private ModusException notForTheBasesShell() {
        return Quoting.unsupported(place, "this command for the base's shell", "name the shell with `set_shell`");
    }

    /** The JSON form cannot name a shell that the transpiler does not know, so all must be in the command's text. */
    private String forTheBasesShell(String command) {
        if (!oddNames.isEmpty()) {
            throw notForTheBasesShell();
        } else if (!setUp.isEmpty()) {
            warnings.accept(Diagnostic.warning(place, "only the base image knows its shell; a POSIX shell is assumed")
                    .withHelp("name the shell with `set_shell`"));
        }
        return setUp + command;
    }

    /** Commands that do nothing, but make the keys part of the text that Docker caches by. */
    static String cacheKeys(Caching caching) {
        StringBuilder text = new StringBuilder();
        caching.keys()
                .forEach(key ->
                        text.append(": cache key ").append(Text.shellWord(key)).append("; "));
        return text.toString();
    }

    private String shellWord(String text) {
        for (String variable : VariableMarks.variables(text)) {
            Set<String> names = Template.parse(variable).variables();
            if (variable.matches(".*\\$\\{\\w+/.*") || !names.stream().allMatch(Variables::isShellName)) {
                throw Quoting.unsupported(place, "`" + variable + "` in `::in_env` or `::in_workdir`");
            } else if (names.stream().anyMatch(RUNTIME_VARIABLES::contains)) {
                warnings.accept(Diagnostic.warning(
                        place, "in a Dockerfile, `" + variable + "` has a value here even if the image sets none"));
            }
        }
        return Quoting.shellWord(text);
    }
}
