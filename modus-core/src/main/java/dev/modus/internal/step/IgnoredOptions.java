package dev.modus.internal.step;

import dev.modus.plan.Copy;
import dev.modus.plan.From;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the options of copies that a builder passes over, because Docker does. */
public final class IgnoredOptions {
    private IgnoredOptions() {}

    public static List<Diagnostic> warnings(Plan plan) {
        return plan.steps().stream()
                .flatMap(step -> step.parts().stream()
                        .filter(part -> part.action() instanceof Copy)
                        .flatMap(part -> warnings(part, (Copy) part.action(), step)))
                .distinct()
                .toList();
    }

    /** The warning of an engine that cannot link layers. One serves a whole plan, since some files have {@code link} on every copy. */
    public static Optional<Diagnostic> unlinked(Plan plan) {
        return plan.steps().stream()
                .flatMap(step -> step.parts().stream())
                .filter(part ->
                        part.action() instanceof Copy copy && copy.options().link())
                .findFirst()
                .map(part -> Diagnostic.warning(
                                part.span(), "this engine cannot link layers, so each linked copy is a plain one")
                        .withHelp("use Docker's containerd store, or a standalone BuildKit"));
    }

    /** Whether a source has a name such as {@code a.tar.gz}. Only its content tells if it is an archive. */
    public static boolean isNamedLikeArchive(String source) {
        return source.matches("(?is).*\\.(tar\\b[^/]*|t[gx]z|tbz2?|tzst)");
    }

    private static Stream<Diagnostic> warnings(Step part, Copy copy, Step layer) {
        Stream.Builder<Diagnostic> found = Stream.builder();
        boolean hasMode = copy.access().mode() != null;
        if (hasMode && copy.options().link()) {
            found.add(Diagnostic.warning(part.span(), "`::link` has no effect on a copy that has `::chmod`")
                    .withHelp("leave out one of them"));
        }
        if (hasMode && meansArchive(copy, layer)) {
            found.add(Diagnostic.warning(part.span(), "`::chmod` has no effect on the files in an archive")
                    .withHelp("unpack it in another image, and `::copy` from there with `::chmod`"));
        }
        if (!copy.options().excludes().isEmpty() && meansArchive(copy, layer)) {
            found.add(Diagnostic.warning(part.span(), "`::exclude` has no effect on the files in an archive")
                    .withHelp("unpack it in another image, and `::copy` from there with `::exclude`"));
        }
        return found.build();
    }

    /** A Dockerfile's {@code ADD} is often meant as a plain copy, so there the name has to suggest an archive. */
    private static boolean meansArchive(Copy copy, Step layer) {
        return copy.options().unpack()
                && (copy.sources().stream().anyMatch(IgnoredOptions::isNamedLikeArchive) || !isInDockerfile(layer));
    }

    private static boolean isInDockerfile(Step layer) {
        Step base = layer;
        while (base.parent() != null) {
            base = base.parent();
        }
        return base.action() instanceof From from && from.inDockerfile();
    }
}
