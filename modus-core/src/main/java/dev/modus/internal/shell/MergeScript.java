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
import dev.modus.plan.Mkdir;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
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
    private final SortedMap<String, String> scripts = new TreeMap<>();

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
                case RUN -> (parts.size() > 1 ? groupCheck((Run) part.action()) : "") + run((Run) part.action());
                case COPY -> copy(part, (Copy) part.action());
                case WRITE -> write(part, (Write) part.action());
                case MKDIR -> mkdir(part, (Mkdir) part.action());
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

    /**
     * The texts of the {@code script} parts, by their paths below {@link ResolvedRun#SCRIPTS}. The caller mounts them there
     * with mode 755. A script whose name another has taken gets a directory of its own.
     */
    public SortedMap<String, String> scripts() {
        return Collections.unmodifiableSortedMap(scripts);
    }

    /** The copies and writes, in order. */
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

    /** Unmerged, a run with a user gets a missing {@code in_workdir} in that user's group, even below a setgid directory. */
    private String groupCheck(Run run) {
        String user = new ResolvedRun(run, start).userIfKnown();
        if (run.workdir() == null || user == null || user.isEmpty()) {
            return "";
        }
        functions.add(ShellFunctions.UNGROUPED);
        return "ungrouped " + path(run.workdir(), false) + "; ";
    }

    private String run(Run run) {
        functions.add(ShellFunctions.ENTER);
        StringBuilder command = new StringBuilder("enter " + path(run.workdir() == null ? "." : run.workdir(), false));
        StringBuilder oddNames = new StringBuilder();
        ResolvedRun resolved = new ResolvedRun(run, start);
        for (Map.Entry<String, String> variable : resolved.variablesToExport().entrySet()) {
            if (Variables.isShellName(variable.getKey())) {
                command.append(" && export " + variable.getKey() + "=" + shellQuote(variable.getValue()));
            } else {
                oddNames.append(" " + shellQuote(variable.getKey() + "=" + variable.getValue()));
            }
        }
        command.append(oddNames.isEmpty() ? " && exec" : " && exec env --" + oddNames);
        List<String> words = new ArrayList<>(resolved.command());
        if (run.form() == Run.Form.SCRIPT) {
            words.set(
                    words.size() - 1,
                    ResolvedRun.SCRIPTS + addScript(run.words().get(1), run.command()));
        }
        for (String word : words) {
            command.append(' ').append(shellQuote(word));
        }
        return command.toString();
    }

    private String addScript(String name, String text) {
        String path = scripts.getOrDefault(name, text).equals(text) ? name : "." + commands.size() + "/" + name;
        scripts.put(path, text);
        return path;
    }

    private String mkdir(Step part, Mkdir mkdir) {
        String path = path(mkdir.path(), false);
        if (mkdir.owner() != null) {
            return "owner=" + shellQuote(withGroup(mkdir.owner())) + "; directory " + path;
        }
        String user = start.user();
        if (user == null) {
            throw new ModusException(Diagnostic.error(
                            part.span(), "cannot merge this `mkdir`: only the base image knows who is to own it")
                    .withHelp("give it a `::chown`, or call `set_user` before the merge"));
        }
        functions.add(ShellFunctions.WORKDIR);
        return "workdir " + path + " " + shellQuote(UserGroup.parse(user).isRoot() ? "" : withGroup(user));
    }

    private String write(Step part, Write write) {
        String owner = write.access().owner();
        String items = stage(part, ITEMS + "/" + Write.NAME_IN_DIRECTORY, owner, false);
        return give(items, owner) + "copy " + items + " " + path(write.path(), false) + " " + chown(owner);
    }

    /** Several sources can share a stage only if none of them can be renamed. */
    private String copy(Step part, Copy copy) {
        boolean intoDirectory = copy.options().parents() || ImagePaths.namesDirectory(copy.destination());
        if (intoDirectory || copy.sources().size() == 1) {
            return copy(part, copy, intoDirectory);
        }
        List<String> each = new ArrayList<>();
        for (String source : copy.sources()) {
            Copy one = new Copy(
                    copy.image(), List.of(source), copy.destination(), copy.access(), copy.options(), copy.caching());
            each.add(copy(new Step(part.number(), null, one, part.expand(), part.span(), part.rule()), one, false));
        }
        return String.join("; ", each);
    }

    /**
     * Stages the copy as items in one directory, each a file under its own name or a directory of what is to be copied.
     * Whether a file is renamed depends on the destination, which only the container can look at.
     */
    private String copy(Step part, Copy copy, boolean intoDirectory) {
        String source = ImagePaths.clean(copy.source());
        String name = source.substring(source.lastIndexOf('/') + 1);
        boolean wildcard = ImagePaths.hasWildcard(source);
        boolean together = intoDirectory || ImagePaths.namesDirectory(source);
        boolean apart = wildcard && !together && stager == Stager.LLB;
        String staged = apart ? "/" : together || wildcard ? "/files/" : "/" + name;
        String items = stage(part, ITEMS + staged, copy.owner(), apart);

        String destination = path(copy.destination(), intoDirectory);
        String arguments = items + " " + destination + " " + chown(copy.owner());
        String command = "copy " + arguments;
        if (wildcard && !together && !apart) {
            functions.add(ShellFunctions.MATCHES);
            command = "matches " + arguments + " " + shellQuote(name.replace("[^", "[!"));
        }
        if (copy.options().parents() || copy.options().unpack()) {
            functions.add(ShellFunctions.FRESH);
            command = "fresh " + shellQuote(items + staged) + " " + destination + "; " + command;
        }
        return give(items, copy.owner()) + command;
    }

    /** Adds a stage, and returns the directory in which the script finds its items. */
    private String stage(Step part, String destination, @Nullable String owner, boolean apart) {
        functions.add(ShellFunctions.COPY);
        String mountPoint = ResolvedRun.OWN_MOUNTS + "copy-" + stages.size();
        stages.add(new StagedCopy(part, destination, isNamed(owner) ? null : owner, apart, mountPoint, isNamed(owner)));
        return mountPoint + ITEMS;
    }

    /** An earlier part may add the name of an owner, so only the script can look it up. */
    private String give(String items, @Nullable String owner) {
        if (!isNamed(owner)) {
            return "";
        }
        functions.add(ShellFunctions.GIVE);
        return "give " + items + " " + chown(owner) + "; ";
    }

    private static boolean isNamed(@Nullable String owner) {
        return owner != null && !UserGroup.parse(owner).isNumeric();
    }

    private static String chown(@Nullable String owner) {
        return shellQuote(owner == null ? "" : withGroup(owner));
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
