package dev.modus.transpile;

import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.step.WorkingDirectory;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Span;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code WORKDIR} so that the directory gets the owner that a build gives it. Docker makes the directory at once,
 * for the user at that line. So when the next layer would choose another owner, the instruction waits for that layer.
 */
final class WorkdirWriter {
    /** Makes the directory $2 for the user number $1, in the group that a process of that user has. */
    private static final String MAKE_FOR_NUMBER = "group=0; [ ! -f /etc/passwd ] || while IFS=: read -r a b u g c; do"
            + " [ \"$u\" != \"$1\" ] || { group=$g; break; }; done </etc/passwd; owner=$1:$group;"
            + " new() { [ -d \"$1/\" ] || { new \"${1%/*}\" && mkdir \"$1\" && chown $owner \"$1\"; }; };"
            + " case $2 in /*) new \"$2\";; *) new \"./$2\";; esac";

    private final Stages stages;
    private final Syntax syntax;
    private final Function<Step, List<Step>> children;

    WorkdirWriter(Stages stages, Syntax syntax, Function<Step, List<Step>> children) {
        this.syntax = syntax;
        this.stages = stages;
        this.children = children;
    }

    /** Whether a {@code WORKDIR} in the place of a {@code set_workdir} suits every layer that can come next. */
    boolean suitsNextLayers(Step setWorkdir, InferredConfig after) {
        Deque<Step> ahead = new ArrayDeque<>(children.apply(setWorkdir));
        while (!ahead.isEmpty()) {
            Step next = ahead.pop();
            if (next.action() instanceof Setting setting) {
                if (Set.of(Setting.Kind.WORKDIR, Setting.Kind.USER, Setting.Kind.SHELL)
                        .contains(setting.kind())) {
                    return false;
                }
                ahead.addAll(children.apply(next));
            } else if (otherOwner(next, after) != null) {
                return false;
            }
        }
        return true;
    }

    /** Writes the {@code WORKDIR} that waited, if there is one. {@code next} is null at the end of an image. */
    void flush(Stage stage, InferredConfig image, @Nullable Step next, Span place) {
        String path = image.unwrittenWorkdir();
        if (path == null) {
            return;
        }
        String owner = next == null ? null : otherOwner(next, image);
        if (next != null && owner != null) {
            make(stage, path, owner, next.parts().get(0).action() instanceof Run, image, place);
        }
        stage.add(SettingInstructions.instruction(
                new Setting(Setting.Kind.WORKDIR, List.of(path), List.of()), place, syntax));
    }

    /** Makes a directory for an owner, or for a run of that user, who may not be allowed to make it. */
    void make(Stage stage, String path, String owner, boolean forRun, InferredConfig image, Span place) {
        if (forRun
                && isLoneNumber(owner)
                && image.user() != null
                && image.shell().equals(RunDefaults.DEFAULT_SHELL)) {
            stage.add("USER 0")
                    .add("RUN " + Quoting.json(makeForNumber(owner, ImagePaths.clean(path))))
                    .add("USER " + Quoting.word(image.user(), place));
        } else {
            stage.add("COPY --from=" + stages.emptyDirectory() + " --chown="
                    + Quoting.inFlag(owner.isEmpty() ? "0" : owner, place) + " "
                    + Quoting.paths(List.of("/empty", path + "/")));
        }
    }

    /** Docker expands no variable in the words of a {@code RUN}, so a path that has one must stand in the script. */
    private static List<String> makeForNumber(String user, String path) {
        return VariableMarks.isIn(path)
                ? List.of("/bin/sh", "-c", "set -- " + user + " " + Quoting.shellWord(path) + "; " + MAKE_FOR_NUMBER)
                : List.of("/bin/sh", "-c", MAKE_FOR_NUMBER, "sh", user, path);
    }

    /** The owner that a layer gives the working directory, or null if {@code WORKDIR} gives the same. */
    private @Nullable String otherOwner(Step layer, InferredConfig image) {
        Layer first = (Layer) VariableMarks.marked(layer.parts().get(0), syntax).action();
        String owner = switch (first.kind()) {
            case RUN -> {
                ResolvedRun resolved = new ResolvedRun((Run) first, image.runDefaults());
                yield WorkingDirectory.isMadeByStarting(resolved) ? resolved.userIfKnown() : null;
            }
            case COPY -> ((Copy) first).owner();
            case WRITE -> ((Write) first).access().owner();
            case MKDIR -> ((Mkdir) first).owner();
            case MERGE -> throw new IllegalArgumentException("a merge has no merge among its parts");
        };
        boolean same = owner == null || (owner.equals(image.user()) && !(first instanceof Run && isLoneNumber(owner)));
        return same ? null : owner;
    }

    /** Docker's instructions take a lone number for the group too, but a process has the group of its account, or 0. */
    private static boolean isLoneNumber(String user) {
        return UserGroup.isNumber(user) && !UserGroup.parse(user).isRoot();
    }
}
