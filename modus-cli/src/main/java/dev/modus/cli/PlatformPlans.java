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
import java.util.List;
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

    /** Plans for each platform. A query is left out where it has no answer, unless it has none on any platform. */
    List<Plan> each(List<Platform> platforms, PendingBuilder connection) {
        // Solving starts before the builder answers, on the guess that it runs what this machine runs.
        List<Plan> guess;
        try {
            guess = each(platforms, query);
        } catch (NoAnswerException noAnswer) {
            return each(platforms, query.buildPlatform(otherPlatform(connection, noAnswer)));
        }
        Platform own = connection.builder().platform();
        return own.equals(Platform.host()) ? guess : each(platforms, query.buildPlatform(own));
    }

    private List<Plan> each(List<Platform> platforms, Query asked) {
        List<Plan> plans = new ArrayList<>();
        List<Query> parts = asked.parts();
        Set<Query> answered = new HashSet<>();
        List<Diagnostic> notices = new ArrayList<>();
        for (Platform platform : platforms) {
            try {
                plans.add(plan(asked, platform));
                answered.addAll(parts);
            } catch (NoAnswerException e) {
                List<Query> rest = new ArrayList<>();
                for (Query part : parts) {
                    if (parts.size() > 1 && part.platform(platform).whyNot().isEmpty()) {
                        rest.add(part);
                    } else {
                        notices.add(Diagnostic.notice(
                                null, (parts.size() > 1 ? part : "the query") + " has no answer on " + platform));
                    }
                }
                answered.addAll(rest);
                rest.stream().reduce(Query::and).ifPresent(joined -> plans.add(plan(joined, platform)));
            }
        }
        for (Query part : parts) {
            if (!answered.contains(part)) {
                // This fails, with the explanation.
                plan(part, platforms.get(0));
            }
        }
        notices.forEach(messages);
        return plans;
    }

    /**
     * Plans for the builder's own platform. That is usually this machine's, so solving starts before the builder
     * answers.
     */
    List<Plan> forBuilder(PendingBuilder connection) {
        Plan guess;
        try {
            guess = plan(query, Platform.host());
        } catch (NoAnswerException noAnswer) {
            return List.of(nativePlan(otherPlatform(connection, noAnswer)));
        }
        Platform actual = connection.builder().platform();
        return List.of(actual.equals(guess.platform()) ? guess : nativePlan(actual));
    }

    /**
     * Finds another platform to try after a query had no answer. It waits for the builder only if the platform could
     * matter.
     */
    private Platform otherPlatform(PendingBuilder connection, NoAnswerException noAnswer) {
        if (!(program + " " + query).matches("(?s).*(target|build)_platform.*")) {
            throw noAnswer;
        }
        try {
            return connection.builder().platform();
        } catch (ModusException unreachable) {
            noAnswer.addSuppressed(unreachable);
            throw noAnswer;
        }
    }

    private Plan nativePlan(Platform own) {
        return plan(query.buildPlatform(own), own);
    }

    private Plan plan(Query asked, Platform platform) {
        return timings.time("plan", asked.platform(platform)::plan);
    }
}
