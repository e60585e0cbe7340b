package dev.modus.internal.shell;

import static dev.modus.internal.util.Text.shellQuote;

import dev.modus.internal.step.NewDirectory;
import dev.modus.internal.step.ResolvedPart;
import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.step.Variables;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Does the parts of a merge in one container, to be run by {@code /bin/sh -c}. Each run gets a shell of its own, and each
 * copy is taken from a mounted {@link StagedCopy}. A merge of copies alone needs a script only in a Dockerfile.
 */
public final class MergeScript {
    private static final String ITEMS = "/in";
    private static final String REPORT_START = "modus: part ";
    private static final String REPORT_END = " of the merge failed";

    /** What makes the stages. */
    public enum Stager {
        LLB,
        DOCKERFILE
    }

    /** A line of the script's output that blames a part, which is counted from 0, and the text before the report. */
    public record Report(int part, String before) {}

    private final RunDefaults start;
    private final Stager stager;
    private final Set<String> functions = new LinkedHashSet<>(List.of(ShellFunctions.FAILED));
    private final List<String> commands = new ArrayList<>();
    private final List<StagedCopy> stages = new ArrayList<>();

    /**
     * Writes the script for a merge step, or for a lone run that must first make the working directory.
     *
     * @param start if its working directory is not known, the script must be started there
     * @throws dev.modus.source.ModusException when one container cannot give the files that the parts would give alone
     */
    public MergeScript(Step merge, RunDefaults start, Stager stager) {
        this.start = start;
        this.stager = stager;
        MergeLimits.check(merge, start);
        boolean brief = stager == Stager.DOCKERFILE
                && merge.runs().size() == merge.parts().size();
        functions.add(brief ? ShellFunctions.BRIEF_DIRECTORIES : ShellFunctions.DIRECTORIES);
        // A Dockerfile has made the working directory before the script starts.
        List<ResolvedPart> parts = stager == Stager.LLB
                ? WorkingDirectory.parts(merge, start)
                : merge.parts().stream()
                        .map(part -> new ResolvedPart(part, null))
                        .toList();
        for (int i = 0; i < parts.size(); i++) {
            Step part = parts.get(i).step();
            String first = workdir(parts.get(i).workdir());
            String command = switch (((Layer) part.action()).kind()) {
                case RUN -> run((Run) part.action());
                case COPY -> copy(part, (Copy) part.action());
                case WRITE, MKDIR ->
                    throw new ModusException(Diagnostic.error(part.span(), "this builder cannot do " + part));
                case MERGE -> throw new IllegalArgumentException("a merge has no merge among its parts");
            };
            if (stager == Stager.LLB && parts.size() == 1) {
                commands.add(first + command);
            } else {
                boolean settle = part.action() instanceof Run && i + 1 < parts.size();
                if (settle) {
                    functions.add(ShellFunctions.SETTLE);
                }
                commands.add("(" + first + command + ") || failed " + (i + 1) + (settle ? "; settle;" : ";"));
            }
        }
    }

    private String workdir(@Nullable NewDirectory directory) {
        if (directory == null) {
            return "";
        }
        functions.add(ShellFunctions.WORKDIR);
        String owner = directory.owner().isEmpty() ? "" : withGroup(directory.owner());
        return "workdir " + shellQuote(directory.path()) + " " + shellQuote(owner) + " || exit; ";
    }

    /** The script. Join the lines with newlines or with spaces; a user's newline stays inside its line, quoted. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (String function : functions) {
            lines.addAll(function.lines().toList());
        }
        // Without this, each run would see SHLVL=2 and not 1 as it does unmerged.
        lines.add("unset SHLVL;");
        lines.addAll(commands);
        return lines;
    }

    /** One for each copy, in order. */
    public List<StagedCopy> stages() {
        return List.copyOf(stages);
    }

    /** Reads the line that the script prints last when a part fails. Null for any other line. */
    public static @Nullable Report report(String line) {
        int at = line.endsWith(REPORT_END) ? line.lastIndexOf(REPORT_START) : -1;
        if (at < 0) {
            return null;
        }
        String number = line.substring(at + REPORT_START.length()).replace(REPORT_END, "");
        return number.matches("[1-9][0-9]{0,8}")
                ? new Report(Integer.parseInt(number) - 1, line.substring(0, at))
                : null;
    }

    private String run(Run run) {
        functions.add(ShellFunctions.ENTER);
        StringBuilder command = new StringBuilder("enter " + path(run.workdir() == null ? "." : run.workdir(), false));
        StringBuilder oddNames = new StringBuilder();
        for (Map.Entry<String, String> variable : run.env().entrySet()) {
            if (Variables.isShellName(variable.getKey())) {
                command.append(" && export " + variable.getKey() + "=" + shellQuote(variable.getValue()));
            } else {
                oddNames.append(" " + shellQuote(variable.getKey() + "=" + variable.getValue()));
            }
        }
        command.append(oddNames.isEmpty() ? " && exec" : " && exec env --" + oddNames);
        for (String word : new ResolvedRun(run, start).command()) {
            command.append(' ').append(shellQuote(word));
        }
        return command.toString();
    }

    /**
     * Stages the copy as items in one directory, each a file under its own name or a directory of what is to be copied.
     * Whether a file is renamed depends on the destination, which only the container can look at.
     */
    private String copy(Step part, Copy copy) {
        functions.add(ShellFunctions.COPY);
        String source = ImagePaths.clean(copy.source());
        String name = source.substring(source.lastIndexOf('/') + 1);
        boolean intoDirectory =
                ImagePaths.resolveDestination("/", copy.destination()).endsWith("/");
        boolean wildcard = ImagePaths.hasWildcard(source);
        boolean together = intoDirectory || name.isEmpty() || name.equals(".") || name.equals("..");
        boolean apart = wildcard && !together && stager == Stager.LLB;
        String staged = ITEMS + (apart ? "/" : together || wildcard ? "/files/" : "/" + name);

        String owner = copy.owner();
        boolean named = owner != null && !UserGroup.parse(owner).isNumeric();
        String mountPoint = ResolvedRun.OWN_MOUNTS + "copy-" + stages.size();
        stages.add(new StagedCopy(part, copy, staged, named ? null : owner, apart, mountPoint, named));

        String items = mountPoint + ITEMS;
        String chown = shellQuote(owner == null ? "" : withGroup(owner));
        String arguments = items + " " + path(copy.destination(), intoDirectory) + " " + chown;
        String command = "copy " + arguments;
        if (wildcard && !together && !apart) {
            functions.add(ShellFunctions.MATCHES);
            command = "matches " + arguments + " " + shellQuote(name.replace("[^", "[!"));
        }
        if (named) {
            functions.add(ShellFunctions.GIVE);
            command = "give " + items + " " + chown + "; " + command;
        }
        return command;
    }

    /** The owner for {@code chown}, where nothing after the colon means the user's own group. */
    private static String withGroup(String owner) {
        UserGroup parsed = UserGroup.parse(owner);
        return parsed.user() + ":" + Objects.requireNonNullElse(parsed.groupOfCopies(), "");
    }

    /** A shell word for an absolute path, which ends in a slash only when asked to. The root is empty before it. */
    private String path(String path, boolean slash) {
        String end = slash ? "/" : "";
        if (start.knowsWorkdir() || path.startsWith("/")) {
            String resolved = ImagePaths.resolve(start.knowsWorkdir() ? start.workdir() : "/", path);
            return shellQuote((resolved.equals("/") ? "" : resolved) + end);
        }
        String relative = ImagePaths.clean(path);
        String rest = (relative.equals(".") ? "" : "/" + relative) + end;
        return "\"${PWD%/}\"" + (rest.isEmpty() ? "" : shellQuote(rest));
    }
}
