package dev.modus.cli;

import dev.modus.Lockfile;
import dev.modus.NoAnswerException;
import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.BuildRequest;
import dev.modus.build.StatusReport;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.status.CommitSnapshot;
import dev.modus.internal.status.CommitStatus;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine.ParameterException;

/** The work of {@code status --since}: it plans the command's query again on the files of a commit, and compares. */
final class SinceCommit {
    private final ProgramOptions source;
    private final Function<Program, Query> query;
    private final BuildRequest options;

    /** {@code options} are the command's, before a lock file has pinned any of them. */
    SinceCommit(ProgramOptions source, Function<Program, Query> query, BuildRequest options) {
        this.source = source;
        this.query = query;
        this.options = options;
    }

    /** Compares a planned request with a commit. A fault in the files of that commit makes the answers unknown. */
    StatusReport compare(String ref, BuildRequest request, Console console) throws InterruptedException {
        try (CommitSnapshot snapshot = CommitSnapshot.of(ref, request.context(), console.environment())) {
            CommitStatus status = new CommitStatus(request, snapshot, console.environment());
            List<Platform> platforms =
                    request.plans().stream().map(Plan::platform).toList();
            String cause;
            try {
                BuildRequest earlier = planAt(snapshot, platforms);
                noteGone(earlier, request, snapshot.name(), console);
                return status.against(earlier);
            } catch (ModusException e) {
                Diagnostic fault = e.diagnostics().get(0);
                cause = (fault.span() == null ? "" : fault.span() + ": ") + fault.message();
            } catch (ParameterException e) {
                cause = "the Modusfile had no default query";
            } catch (IOException e) {
                cause = "the files cannot be read: " + Text.reason(e);
            }
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            return status.inDoubt(snapshot.withOwnPaths(cause));
        }
    }

    /** An answer that is gone cannot be built, so it has no place in the list. */
    private static void noteGone(BuildRequest earlier, BuildRequest request, String ref, Console console) {
        Set<String> now =
                Answers.of(request.plans()).stream().map(Image::literal).collect(Collectors.toSet());
        List<Image> gone = Answers.of(earlier.plans()).stream()
                .filter(image -> !now.contains(image.literal()))
                .toList();
        if (!gone.isEmpty()) {
            console.report(Diagnostic.notice(null, "gone since " + ref + ": " + BuildFailures.literals(gone)));
        }
    }

    /** The result has no plans if the Modusfile or the answers did not exist. Warnings about the past are dropped. */
    private BuildRequest planAt(CommitSnapshot snapshot, List<Platform> platforms)
            throws IOException, InterruptedException {
        if (!Files.exists(snapshot.require(source.modusfile()))) {
            return options.withPlans(List.of());
        }
        Query asked = query.apply(source.loadFrom(snapshot));
        List<Plan> plans = new ArrayList<>();
        platforms.forEach(platform -> plan(asked.platform(platform)).ifPresent(plans::add));
        Lockfile lock =
                Lockfile.loadIfExists(snapshot.require(source.lockfile())).orElse(null);
        return new Pinning(lock, false, message -> {}).request(options.withPlans(plans));
    }

    /** Of several queries, some may have had answers. */
    private static Optional<Plan> plan(Query query) {
        try {
            return Optional.of(query.plan());
        } catch (NoAnswerException e) {
            return query.parts().stream()
                    .filter(part -> part.whyNot().isEmpty())
                    .reduce(Query::and)
                    .map(Query::plan);
        }
    }
}
