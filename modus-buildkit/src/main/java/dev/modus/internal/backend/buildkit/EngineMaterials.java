package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.Material;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.backend.UsedBases;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.ExpandedPlan;
import dev.modus.internal.backend.buildkit.llb.LlbCompiler;
import dev.modus.internal.backend.buildkit.llb.LlbFeature;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.RemoteSources;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Ref;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.step.GitRefs;
import dev.modus.internal.transport.remote.GitCheckouts;
import dev.modus.internal.util.Text;
import dev.modus.plan.Action;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds the digests of the downloads and checkouts that BuildKit fetched, for provenance. It asks the engine, since a server may answer this machine
 * differently or not at all.
 */
final class EngineMaterials {
    private static final int MOST_AT_ONCE = 8;

    /** A source in one job. A job that follows a failed one fetches again, and may get something else. */
    private record Fetch(Gateway job, Action source) {}

    private final BuildKitConnection connection;
    private final BuildSession buildSession;
    private final BuildRequest request;
    private final Map<String, String> environment;
    private final UsedBases usedBases;
    private final Map<Git, String> commits = new ConcurrentHashMap<>();
    private final Map<Git, String> faults = new ConcurrentHashMap<>();

    private final Map<Fetch, Material> read = new ConcurrentHashMap<>();

    EngineMaterials(
            BuildKitConnection connection, BuildSession buildSession, BuildRequest request, UsedBases usedBases) {
        this.connection = connection;
        this.buildSession = buildSession;
        this.request = request;
        this.environment = buildSession.environment();
        this.usedBases = usedBases;
    }

    /**
     * Pins the git refs of a plan that is about to be compiled. A checkout without {@code .git} does
     * not tell its commit, so the engine first makes one with it, and the step then gets that commit.
     */
    void pinGitRefs(ExpandedPlan plan, LlbCompiler.Setup setup) throws InterruptedException {
        if (request.provenance() == null) {
            return;
        }
        Map<Step, Optional<LlbOutput>> lookups = new LinkedHashMap<>();
        for (Step step : plan.steps()) {
            if (step.action() instanceof Git git && !git.keepGitDir()) {
                if (GitRefs.isCommit(git.ref())) {
                    commits.put(git, git.ref());
                } else {
                    lookups.put(step, lookup(step, setup));
                }
            }
        }
        Parallel.each(
                List.copyOf(lookups.entrySet()),
                MOST_AT_ONCE,
                each -> findCommit((Git) each.getKey().action(), each.getValue()));
        for (Step step : lookups.keySet()) {
            String commit = commits.get((Git) step.action());
            if (commit != null) {
                plan.pin(step, commit);
            }
        }
    }

    /** Returns empty on an engine that cannot keep {@code .git} for a default branch. */
    private Optional<LlbOutput> lookup(Step step, LlbCompiler.Setup setup) {
        return ((Git) step.action()).ref().isEmpty() && !setup.features().contains(LlbFeature.GIT_DEFAULT_BRANCH)
                ? Optional.empty()
                : Optional.of(RemoteSources.withGitDirectory(buildSession.graph(), step, setup));
    }

    /**
     * Asks the engine, and else this machine's git: Docker 20.10 cannot keep {@code .git} for an annotated tag. A fault
     * is only noted, since the step most likely meets it too and then reports it as in any build.
     */
    private void findCommit(Git git, Optional<LlbOutput> checkout) throws InterruptedException {
        try {
            checkout.ifPresent(files -> commits.putIfAbsent(git, head(git, files)));
        } catch (StatusRuntimeException e) {
            connection.requireAnswer(e);
        }
        if (!commits.containsKey(git)) {
            try (TempLayout folder = new TempLayout(environment)) {
                commits.put(git, new GitCheckouts(folder.layout().root(), environment).commit(git));
            } catch (IOException e) {
                faults.put(git, Text.reason(e));
            } catch (ModusException e) {
                faults.put(git, Refusals.cause(e.diagnostics().get(0)));
            }
        }
    }

    /** Returns the materials of a target that the current job has built. */
    List<Material> of(CompiledTarget built) {
        if (request.provenance() == null) {
            return List.of();
        }
        for (Step step : Plan.stepsBehind(List.of(built.target().image().step()))) {
            if (step.action() instanceof Download || step.action() instanceof Git) {
                LlbOutput files =
                        Objects.requireNonNull(built.compiler().source(step).files());
                usedBases.add(read.computeIfAbsent(
                        new Fetch(buildSession.gateway(), step.action()), unused -> fetched(step, files)));
            }
        }
        return usedBases.materialsOf(built.target());
    }

    private Material fetched(Step step, LlbOutput files) {
        if (step.action() instanceof Download download) {
            String checksum = download.checksum();
            return Material.download(
                    download,
                    checksum != null
                            ? checksum
                            : buildSession
                                    .gateway()
                                    .digest(ref(files), "/" + download.fileName())
                                    .toString());
        }
        Git git = (Git) step.action();
        String commit = git.keepGitDir() ? head(git, files) : commits.get(git);
        if (commit == null) {
            throw unknownCommit(git, String.valueOf(faults.get(git)));
        }
        return Material.checkout(git, commit);
    }

    /** BuildKit leaves the head of a checkout detached, so the file holds the commit itself. */
    private String head(Git git, LlbOutput checkout) {
        String head = new String(
                        buildSession.gateway().read(ref(checkout), "/.git/HEAD").orElse(new byte[0]), UTF_8)
                .strip();
        if (!GitRefs.isCommit(head)) {
            throw unknownCommit(git, "its .git/HEAD holds " + Text.quote(head));
        }
        return head;
    }

    private Ref ref(LlbOutput files) {
        return buildSession.gateway().build(buildSession.graph().reference(files), List.of());
    }

    private static ModusException unknownCommit(Git git, String reason) {
        return new ModusException(
                Diagnostic.error(null, "cannot find the commit of " + git + " for --provenance: " + reason)
                        .withHelp("build again, or write a commit as the ref"));
    }
}
