package dev.modus.internal.shell;

import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Copy;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.plan.Step;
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

    static void check(Step merge, MergeScript.Start start) {
        String workdir = start.workdir() == null ? UNKNOWN_WORKDIR : start.workdir();
        String user = start.user();
        List<String> mounts = null;
        for (Step part : merge.parts()) {
            if (part.action() instanceof Run run) {
                List<String> own = mountPoints(run, workdir);
                if (mounts != null && !mounts.equals(own)) {
                    throw refusal(
                            part,
                            "the runs of a merge share their mounts, but a relative path puts this one's elsewhere",
                            "give `with_cache` and `with_secret` absolute paths");
                }
                mounts = own;
                user = run.sandbox().user() == null ? user : run.sandbox().user();
            }
        }
        List<String> covered = new ArrayList<>(ENGINE_MOUNTS);
        covered.addAll(mounts == null ? List.of() : mounts);
        for (Step part : merge.parts()) {
            if (part.action() instanceof Copy copy) {
                checkUser(part, user);
                checkDestination(part, ImagePaths.resolve(workdir, copy.destination()), covered);
            }
        }
    }

    private static List<String> mountPoints(Run run, String workdir) {
        String here = ImagePaths.resolve(workdir, run.workdir() == null ? "." : run.workdir());
        List<String> points = new ArrayList<>();
        for (String cache : run.sandbox().caches()) {
            points.add(ImagePaths.resolve(here, cache));
        }
        for (Sandbox.Secret secret : run.sandbox().secrets()) {
            points.add(ImagePaths.resolve(here, secret.path()));
        }
        return points;
    }

    private static void checkUser(Step copy, @Nullable String user) {
        if (user != null && !Users.isRoot(user)) {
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
