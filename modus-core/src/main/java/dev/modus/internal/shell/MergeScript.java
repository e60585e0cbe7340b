package dev.modus.internal.shell;

import static dev.modus.internal.util.Text.shellQuote;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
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

    /**
     * What is known of the image that the merge starts from.
     *
     * @param workdir null when only the container knows it; the script must then be started there
     * @param user null when only the container knows it; empty for root
     * @param shell the words that come before a run's command
     */
    public record Start(@Nullable String workdir, @Nullable String user, List<String> shell) {}

    /** What makes the stages. */
    public enum Stager {
        LLB,
        DOCKERFILE
    }

    /** A line of the script's output that blames a part, which is counted from 0, and the text before the report. */
    public record Report(int part, String before) {}

    private final Start start;
    private final Stager stager;
    private final Set<String> functions = new LinkedHashSet<>(List.of(ShellFunctions.FAILED));
    private final List<String> commands = new ArrayList<>();
    private final List<StagedCopy> stages = new ArrayList<>();

    /**
     * Writes the script for a merge step.
     *
     * @throws dev.modus.source.ModusException when one container cannot give the files that the parts would give alone
     */
    public MergeScript(Step merge, Start start, Stager stager) {
        this.start = start;
        this.stager = stager;
        MergeLimits.check(merge, start);
        boolean brief =
                stager == Stager.DOCKERFILE && merge.parts().stream().allMatch(part -> part.action() instanceof Run);
        functions.add(brief ? ShellFunctions.BRIEF_DIRECTORIES : ShellFunctions.DIRECTORIES);
        for (Step part : merge.parts()) {
            String command = part.action() instanceof Run run ? run(run) : copy(part, (Copy) part.action());
            commands.add("(" + command + ") || failed " + (commands.size() + 1) + ";");
        }
    }

    /** The script. Join the lines with newlines or with spaces; a user's newline stays inside its line, quoted. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (String function : functions) {
            lines.addAll(function.lines().toList());
        }
        // Each run's shell is to believe that it is the first.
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
            if (variable.getKey().matches("[A-Za-z_][A-Za-z0-9_]*")) {
                command.append(" && export " + variable.getKey() + "=" + shellQuote(variable.getValue()));
            } else {
                oddNames.append(" " + shellQuote(variable.getKey() + "=" + variable.getValue()));
            }
        }
        command.append(oddNames.isEmpty() ? " && exec" : " && exec env --" + oddNames);
        for (String word : start.shell()) {
            command.append(' ').append(shellQuote(word));
        }
        return command + " " + shellQuote(run.command());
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
        boolean wildcard = source.contains("*") || source.contains("?") || source.contains("[");
        boolean together = intoDirectory || name.isEmpty() || name.equals(".") || name.equals("..");
        boolean apart = wildcard && !together && stager == Stager.LLB;
        String staged = ITEMS + (apart ? "/" : together || wildcard ? "/files/" : "/" + name);

        String owner = copy.owner();
        boolean named = owner != null && !owner.matches("[0-9]+(:[0-9]+)?");
        String mountPoint = "/dev/.modus/copy-" + stages.size();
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

    /** With no group, {@code COPY} gives a number the same number, and a name its login group. */
    private static String withGroup(String owner) {
        return owner.contains(":") ? owner : owner + ":" + (owner.matches("[0-9]+") ? owner : "");
    }

    /** A shell word for an absolute path, which ends in a slash only when asked to. The root is empty before it. */
    private String path(String path, boolean slash) {
        String end = slash ? "/" : "";
        if (start.workdir() != null || path.startsWith("/")) {
            String resolved = ImagePaths.resolve(start.workdir() == null ? "/" : start.workdir(), path);
            return shellQuote((resolved.equals("/") ? "" : resolved) + end);
        }
        String relative = ImagePaths.clean(path);
        String rest = (relative.equals(".") ? "" : "/" + relative) + end;
        return "\"${PWD%/}\"" + (rest.isEmpty() ? "" : shellQuote(rest));
    }
}
