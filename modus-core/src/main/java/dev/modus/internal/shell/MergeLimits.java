package dev.modus.internal.shell;

import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.step.UserGroup;
import dev.modus.internal.step.Workdirs;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Access;
import dev.modus.plan.Copy;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.plan.Write;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Refuses the merges whose files one container cannot give. */
final class MergeLimits {
    /** What an engine mounts in every container. Whatever is written there is in no layer. */
    private static final List<String> ENGINE_MOUNTS =
            List.of("/dev", "/proc", "/sys", "/etc/hosts", "/etc/resolv.conf");

    /** Stands for a working directory that only the container knows; no path can spell it. */
    private static final String UNKNOWN_WORKDIR = "/\0";

    private MergeLimits() {}

    static void check(Step merge, RunDefaults start) {
        RunDefaults image = start.knowsWorkdir()
                ? start
                : new RunDefaults(UNKNOWN_WORKDIR, start.user(), start.shell(), start.environment());
        // Without a run, the script is started as root.
        String user = null;
        List<String> mounts = null;
        for (Step part : merge.parts()) {
            if (part.action() instanceof Run run) {
                ResolvedRun resolved = new ResolvedRun(run, image);
                List<String> own =
                        resolved.mounts().stream().map(RunMount::path).toList();
                if (mounts != null && !mounts.equals(own)) {
                    throw refusal(
                            part,
                            "the runs of a merge share their mounts, but a relative path puts this one's elsewhere",
                            "give caches, secrets and other mounts absolute paths");
                }
                mounts = own;
                user = resolved.userIfKnown();
            }
        }
        List<String> covered = new ArrayList<>(ENGINE_MOUNTS);
        covered.addAll(mounts == null ? List.of() : mounts);
        for (Step part : merge.parts()) {
            String destination = Workdirs.destination(part.action());
            if (destination != null) {
                checkUser(part, user);
                if (part.action() instanceof Copy copy) {
                    checkOptions(part, copy);
                    checkAccess(part, copy.access());
                } else if (part.action() instanceof Write write) {
                    checkAccess(part, write.access());
                }
                checkDestination(part, ImagePaths.resolve(image.workdir(), destination), covered);
            }
        }
    }

    private static void checkOptions(Step part, Copy copy) {
        if (copy.options().link()) {
            throw refusal(
                    part,
                    "cannot merge a copy that has `::link` with a run: a linked copy is a layer of its own",
                    "leave out `::link`, or move the copy out of the merge");
        }
        if (copy.options().unpack()
                && copy.sources().stream().anyMatch(ImagePaths::hasWildcard)
                && !ImagePaths.namesDirectory(copy.destination())) {
            throw refusal(
                    part,
                    "cannot merge this `unpack` with a run: its wildcard may match archives or plain files",
                    "end the destination with /");
        }
    }

    private static void checkAccess(Step part, Access access) {
        if (access.parentMode() != Access.DEFAULT.parentMode()) {
            throw refusal(
                    part,
                    "cannot merge a `::chmod` that has the option \"parents\" with a run",
                    "leave the option out, or move this step out of the merge");
        }
    }

    private static void checkUser(Step copy, @Nullable String user) {
        if (user != null && !UserGroup.parse(user).isRoot()) {
            throw refusal(
                    copy,
                    "cannot merge this copy with steps that run as " + Text.quote(user)
                            + ": one layer is made by one user, and only root can do a copy",
                    "move the copy out of the merge, or run the merge as root with `::in_user(\"root\")`, or call"
                            + " `set_user` after it");
        }
    }

    private static void checkDestination(Step copy, String destination, List<String> mounts) {
        for (String mount : mounts) {
            if ((destination + "/").startsWith(mount + "/")) {
                throw refusal(
                        copy,
                        "cannot merge this copy with a run: its destination is hidden by a mount while the run lasts",
                        "move the copy out of the merge");
            }
        }
    }

    private static ModusException refusal(Step part, String message, String help) {
        return new ModusException(Diagnostic.error(part.span(), message).withHelp(help));
    }
}
