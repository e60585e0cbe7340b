package dev.modus.internal.backend.stepwise;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.build.StepFailure;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.step.StepDescription;
import dev.modus.internal.step.StepNotation;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets the plans of a request share the steps that they have in common. Those are the steps on a pinned platform, such
 * as the build platform, that read nothing made for a target.
 *
 * @param <R> the result of a step
 */
final class SharedSteps<R> {
    private final Map<String, R> results = new ConcurrentHashMap<>();
    private final KeyedLock working = new KeyedLock();

    /** Gives each step and probe of a plan a name, which is the same in two plans if the result is. */
    static Map<Step, String> names(Plan plan, BuildRequest request) {
        Map<Step, String> names = new HashMap<>();
        for (Step step : plan.steps()) {
            step.caching().probes().forEach(probe -> names.put(probe, name(probe, plan, request, names)));
            names.put(step, name(step, plan, request, names));
        }
        return names;
    }

    private static String name(Step step, Plan plan, BuildRequest request, Map<Step, String> names) {
        String platform = isOnlyFiles(step, request)
                ? ""
                : Objects.requireNonNullElse(step.platform(), plan.platform()).toString();
        List<String> words = new ArrayList<>(List.of(platform, StepDescription.unmaskedAddress(step.action())));
        // The notation leaves out a merge's parts, and the image that a probe runs on.
        Stream.of(List.of(step), step.parts(), step.caching().probes())
                .flatMap(List::stream)
                .forEach(each -> words.add(names.get(each.parent()) + " "
                        + StepNotation.of(each, input -> String.valueOf(names.get(input)))));
        return Digest.of(Text.list(words).getBytes(UTF_8)).hex();
    }

    private static boolean isOnlyFiles(Step step, BuildRequest request) {
        return step.action() instanceof NamedContext named
                ? request.contexts().get(named.name()) instanceof ContextSource.Directory
                : step.action() instanceof Base && !(step.action() instanceof From);
    }

    /**
     * Does a step unless another plan has, and puts its result into {@code own} either way.
     *
     * @param work puts the result into {@code own}, or gives the step's failure
     */
    @Nullable
    StepFailure once(
            String name, Step step, Map<Step, R> own, KeyedLock.Work<Optional<StepFailure>, RuntimeException> work)
            throws InterruptedException {
        return working.holding(name, () -> {
                    R shared = results.get(name);
                    if (shared != null) {
                        own.put(step, shared);
                        return Optional.<StepFailure>empty();
                    }
                    Optional<StepFailure> failure = work.get();
                    if (failure.isEmpty()) {
                        results.put(name, Objects.requireNonNull(own.get(step)));
                    }
                    return failure;
                })
                .orElse(null);
    }
}
