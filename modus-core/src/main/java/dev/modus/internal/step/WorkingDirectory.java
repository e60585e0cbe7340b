package dev.modus.internal.step;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Access;
import dev.modus.plan.Copy;
import dev.modus.plan.Layer;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Mount;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides which layer makes an image's missing working directory, and for whom. {@code set_workdir} adds no layer, so the
 * next copy or run makes it. It belongs to that copy's {@code chown}, or else to the image's user.
 *
 * <p>Only root can make a directory for another user. So a run that is not root's gets the directory that it starts in
 * for itself, and if it starts elsewhere it leaves the image's to the next layer.
 */
public final class WorkingDirectory {
    private WorkingDirectory() {}

    /**
     * The parts of a layer on an image whose working directory is known. A part gets no directory to make if it would
     * make the same one anyway, which keeps its cache key as it is.
     */
    public static List<ResolvedPart> parts(Step layer, RunDefaults image) {
        boolean missing = !image.workdir().equals("/") && mayBeMissingBefore(layer);
        List<ResolvedPart> parts = new ArrayList<>();
        for (Step part : layer.parts()) {
            parts.add(new ResolvedPart(part, missing ? toMake((Layer) part.action(), image) : null));
            missing &= !surelyMakes(part);
        }
        return parts;
    }

    /** Whether a run gets the image's working directory for its own user, just by starting in it or below it. */
    public static boolean isMadeByStarting(ResolvedRun run) {
        return startsInside(run) && !canGiveAway(run);
    }

    /**
     * Whether the directory that a run starts in goes away with the run's mount points, if it is missing before the run and
     * empty after it. As in a Dockerfile, that is so for the working directory of the base, which no step has asked for.
     */
    public static boolean goesWithMounts(Step layer, ResolvedRun run) {
        if (run.run().workdir() != null
                || run.workdir().equals("/")
                || run.mounts().stream().noneMatch(mount -> (mount.path() + "/").startsWith(run.workdir() + "/"))) {
            return false;
        }
        for (Step step = layer; step != null; step = step.parent()) {
            if (step.action() instanceof Setting setting && setting.kind() == Setting.Kind.WORKDIR) {
                return false;
            }
        }
        return true;
    }

    /** Whether a run starts in the image's working directory or below it. */
    public static boolean startsInside(ResolvedRun run) {
        return staysInside(run.run())
                || (run.image().knowsWorkdir()
                        && (run.workdir() + "/").startsWith(run.image().workdir() + "/"));
    }

    private static @Nullable NewDirectory toMake(Layer part, RunDefaults image) {
        String user = Objects.requireNonNull(image.user());
        return switch (part.kind()) {
            case COPY -> beforeCopy((Copy) part, image.workdir(), user);
            case WRITE ->
                directory(
                        image.workdir(),
                        Objects.requireNonNullElse(((Write) part).access().owner(), user));
            case MKDIR -> directory(image.workdir(), Objects.requireNonNullElse(((Mkdir) part).owner(), user));
            case RUN -> beforeRun(new ResolvedRun((Run) part, image), user);
            case MERGE -> throw new IllegalArgumentException("a merge has no merge among its parts");
        };
    }

    private static @Nullable NewDirectory beforeCopy(Copy copy, String workdir, String user) {
        boolean makesItAnyway = copy.access().parentMode() == Access.DEFAULT.parentMode()
                && copy.sources().stream().noneMatch(ImagePaths::hasWildcard)
                && ImagePaths.resolveDestination(workdir, copy.destination()).startsWith(workdir + "/")
                && (copy.owner() != null || isRoot(user));
        return makesItAnyway ? null : directory(workdir, Objects.requireNonNullElse(copy.owner(), user));
    }

    private static @Nullable NewDirectory beforeRun(ResolvedRun run, String user) {
        boolean makesItAnyway = startsInside(run) && isRoot(user);
        return makesItAnyway || !canGiveAway(run) ? null : directory(run.image().workdir(), user);
    }

    private static NewDirectory directory(String path, String owner) {
        return new NewDirectory(path, isRoot(owner) ? "" : owner);
    }

    /** On BuildKit, only a script in the run's own container can make the directory without adding a layer. */
    private static boolean canGiveAway(ResolvedRun run) {
        return run.asRoot() && run.image().shell().get(0).matches("/bin/(a|ba|da)?sh");
    }

    private static boolean isRoot(String user) {
        return UserGroup.parse(user).isRoot();
    }

    private static boolean mayBeMissingBefore(Step layer) {
        for (Step step = layer.parent(); step != null; step = step.parent()) {
            if (step.action() instanceof Setting setting && setting.kind() == Setting.Kind.WORKDIR) {
                return true;
            } else if (step.parts().stream().anyMatch(WorkingDirectory::surelyMakes)) {
                return false;
            }
        }
        // As in a Dockerfile, the base's own working directory is taken as it is found.
        return false;
    }

    /** A run with a mount may not: BuildKit removes the empty parents of a mount point after it. */
    private static boolean surelyMakes(Step part) {
        return !(part.action() instanceof Run run)
                || (staysInside(run) && run.sandbox().mounts().stream().allMatch(WorkingDirectory::hasNoMountPoint));
    }

    private static boolean hasNoMountPoint(Mount mount) {
        return mount.kind() == Mount.Kind.SECRET_ENV || mount.target().isEmpty();
    }

    private static boolean staysInside(Run run) {
        return run.workdir() == null || ImagePaths.staysInside(run.workdir());
    }
}
