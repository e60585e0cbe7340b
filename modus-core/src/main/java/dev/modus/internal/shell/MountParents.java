package dev.modus.internal.shell;

import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.step.Workdirs;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Diagnostic;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the directories that lead both to a mount of a merge and to one of its copies. If such a directory is missing, the
 * engine makes it for root before the copy can make it for its own owner.
 */
public final class MountParents {
    private MountParents() {}

    /** The deepest such directory of each part that names another owner than root. */
    public static Map<Step, String> of(Step merge, RunDefaults image) {
        Map<Step, String> found = new LinkedHashMap<>();
        if (merge.runs().isEmpty()) {
            return found;
        }
        for (Step part : merge.parts()) {
            String owner = owner((Layer) part.action());
            String destination = Workdirs.destination(part.action());
            if (owner == null || destination == null || UserGroup.parse(owner).isRoot()) {
                continue;
            }
            for (RunMount mount : new ResolvedRun(merge.runs().get(0), image).mounts()) {
                String path = ImagePaths.resolve(image.workdir(), destination);
                while (!path.isEmpty() && !ImagePaths.resolve("/", mount.path()).startsWith(path + "/")) {
                    path = path.substring(0, path.lastIndexOf('/'));
                }
                if (path.length() > found.getOrDefault(part, "").length()) {
                    found.put(part, path);
                }
            }
        }
        return found;
    }

    public static Diagnostic warning(Step part, String directory) {
        return Diagnostic.warning(
                        part.span(),
                        "a mount of this merge makes " + Text.quote(directory)
                                + " for root if it is missing, and not for the owner of this step")
                .withHelp("make the directory before the merge");
    }

    private static @Nullable String owner(Layer part) {
        return switch (part.kind()) {
            case COPY -> ((Copy) part).owner();
            case WRITE -> ((Write) part).access().owner();
            case MKDIR -> ((Mkdir) part).owner();
            case RUN, MERGE -> null;
        };
    }
}
