package dev.modus.cli;

import dev.modus.NoAnswerException;
import dev.modus.Program;
import dev.modus.Query;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Solves a query once for each platform that is to be built for. */
final class PlatformPlans {
    private final Program program;
    private final Query query;
    private final Consumer<Diagnostic> messages;
    private final Timings timings;

    PlatformPlans(Program program, Query query, Consumer<Diagnostic> messages, Timings timings) {
        Set<Diagnostic> told = new HashSet<>();
        this.program = program;
        this.query = query.onWarning(warning -> {
            if (told.add(warning)) {
                messages.accept(warning);
            }
        });
        this.messages = messages;
        this.timings = timings;
    }

    /** Plans for each platform. One without answers is left out, unless no platform has any. */
    List<Plan> each(List<Platform> platforms) {
        List<Plan> plans = new ArrayList<>();
        Map<Platform, NoAnswerException> unanswered = new LinkedHashMap<>();
        for (Platform platform : platforms) {
            try {
                plans.add(plan(platform));
            } catch (NoAnswerException e) {
                unanswered.put(platform, e);
            }
        }
        if (plans.isEmpty()) {
            throw unanswered.values().iterator().next();
        }
        for (Platform platform : unanswered.keySet()) {
            messages.accept(Diagnostic.notice(null, "the query has no answer on " + platform));
        }
        return plans;
    }

    /**
     * Plans for the builder's own platform. That is usually this machine's, so solving starts before the builder
     * answers.
     */
    List<Plan> forBuilder(PendingBuilder connection) {
        Plan guess;
        try {
            guess = plan(Platform.host());
        } catch (NoAnswerException noAnswer) {
            return List.of(plan(otherPlatform(connection, noAnswer)));
        }
        Platform actual = connection.builder().platform();
        return List.of(actual.equals(guess.platform()) ? guess : plan(actual));
    }

    /**
     * Finds another platform to try after a query had no answer. It waits for the builder only if the platform could
     * matter.
     */
    private Platform otherPlatform(PendingBuilder connection, NoAnswerException noAnswer) {
        if (!(program + " " + query).contains("target_platform")) {
            throw noAnswer;
        }
        try {
            return connection.builder().platform();
        } catch (ModusException unreachable) {
            noAnswer.addSuppressed(unreachable);
            throw noAnswer;
        }
    }

    private Plan plan(Platform platform) {
        return timings.time("plan", query.platform(platform)::plan);
    }
}
