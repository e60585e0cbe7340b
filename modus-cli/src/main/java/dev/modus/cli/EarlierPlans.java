package dev.modus.cli;

import dev.modus.Lockfile;
import dev.modus.NoAnswerException;
import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.BuildRequest;
import dev.modus.internal.status.CommitSnapshot;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Plans a command's query on the Modusfile, the data and the lock file of a commit. Their warnings are of no interest. */
final class EarlierPlans {
    private EarlierPlans() {}

    /**
     * Returns the request with the plans of that commit. It has none if the Modusfile or the answers did not exist.
     *
     * @param request has the command's options, and is not pinned
     * @throws dev.modus.source.ModusException if the files of that commit have a fault
     */
    static BuildRequest of(
            CommitSnapshot snapshot,
            ProgramOptions source,
            Function<Program, Query> query,
            List<Platform> platforms,
            BuildRequest request)
            throws IOException, InterruptedException {
        if (!Files.exists(snapshot.require(source.modusfile()))) {
            return request.withPlans(List.of());
        }
        Query asked = query.apply(source.loadFrom(snapshot));
        List<Plan> plans = new ArrayList<>();
        platforms.forEach(platform -> plan(asked.platform(platform)).ifPresent(plans::add));
        Lockfile lock =
                Lockfile.loadIfExists(snapshot.require(source.lockfile())).orElse(null);
        return new Pinning(lock, false, message -> {}).request(request.withPlans(plans));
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
