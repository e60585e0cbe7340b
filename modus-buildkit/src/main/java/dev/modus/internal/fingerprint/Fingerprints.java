package dev.modus.internal.fingerprint;

import dev.modus.build.BuildRequest;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Refusals;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.ModusException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The fingerprints of a request's answers.
 *
 * @param answers by literal. An answer that needs a failed step is left out.
 * @param failures the steps whose base could not be looked up, or whose files could not be read
 */
public record Fingerprints(Map<String, AnswerFingerprint> answers, List<StepFailure> failures) {
    private static final int LOOKUPS_AT_ONCE = 16;

    /** Computes them. The files are read while the bases are looked up. */
    public static Fingerprints of(BuildRequest request, Origins origins, LocalFiles files) throws InterruptedException {
        StepHasher hasher = new StepHasher(request, origins, files);
        Map<String, List<AnswerFingerprint.OnPlatform>> targets = new LinkedHashMap<>();
        List<StepFailure> failures = new ArrayList<>();
        for (Plan plan : request.plans()) {
            Map<Step, StepFingerprint> steps = steps(plan, hasher, files, request.resolveConcurrency(), failures);
            for (Image image : plan.images()) {
                if (steps.containsKey(image.step())) {
                    try {
                        targets.computeIfAbsent(image.literal(), unused -> new ArrayList<>())
                                .add(target(request, plan, image, steps, files));
                    } catch (ModusException e) {
                        failures.add(Refusals.failure(
                                plan, image.step(), e.diagnostics().get(0)));
                    }
                }
            }
        }
        failures.forEach(failure -> failure.answers().forEach(image -> targets.remove(image.literal())));
        Map<String, AnswerFingerprint> answers = new LinkedHashMap<>();
        targets.forEach((literal, each) -> answers.put(literal, AnswerFingerprint.of(literal, each)));
        return new Fingerprints(answers, failures);
    }

    private static Map<Step, StepFingerprint> steps(
            Plan plan, StepHasher hasher, LocalFiles files, int limit, List<StepFailure> failures)
            throws InterruptedException {
        Map<Step, StepFingerprint> done = new ConcurrentHashMap<>();
        Map<Step, ModusException> faults = new ConcurrentHashMap<>();
        Parallel.VoidJob<Step> hash = step -> {
            List<String> inputs = new ArrayList<>();
            for (Step input : step.inputs()) {
                StepFingerprint known = done.get(input);
                if (known == null) {
                    return;
                }
                inputs.add(known.digest());
            }
            try {
                done.put(step, hasher.of(step, plan.platform(), inputs));
            } catch (ModusException e) {
                faults.put(step, e);
            }
        };
        List<Step> bases =
                plan.steps().stream().filter(step -> step.parent() == null).toList();
        Parallel.both(
                () -> Parallel.each(bases, Math.min(LOOKUPS_AT_ONCE, limit), hash),
                () -> files.readAhead(plan.steps()));
        for (Step step : plan.steps()) {
            if (step.parent() != null) {
                hash.accept(step);
            }
            ModusException fault = faults.get(step);
            if (fault != null) {
                failures.add(Refusals.failure(plan, step, fault.diagnostics().get(0)));
            }
        }
        return done;
    }

    private static AnswerFingerprint.OnPlatform target(
            BuildRequest request, Plan plan, Image image, Map<Step, StepFingerprint> known, LocalFiles files)
            throws InterruptedException {
        List<StepFingerprint> steps = new ArrayList<>();
        for (Step step : inputsFirst(image.step())) {
            steps.add(Objects.requireNonNull(known.get(step)));
        }
        ReadFiles whole = files.ofAnswer(image.step());
        if (!whole.digest().isEmpty()) {
            StepFingerprint base = steps.get(0);
            String digest = new Hasher().add(base.digest()).add(whole.digest()).hex();
            steps.set(0, new StepFingerprint(base.step(), digest, base.action(), "", "", whole));
        }
        return new AnswerFingerprint.OnPlatform(plan.platform(), image, RequestOptions.ofAnswer(request, image), steps);
    }

    /** Walks depth first without recursion, since a chain may have many thousands of steps. */
    private static Set<Step> inputsFirst(Step last) {
        Set<Step> ordered = new LinkedHashSet<>();
        Deque<Step> path = new ArrayDeque<>(List.of(last));
        while (!path.isEmpty()) {
            Step next = null;
            for (Step input : path.element().inputs()) {
                if (next == null && !ordered.contains(input)) {
                    next = input;
                }
            }
            if (next == null) {
                ordered.add(path.pop());
            } else {
                path.push(next);
            }
        }
        return ordered;
    }
}
