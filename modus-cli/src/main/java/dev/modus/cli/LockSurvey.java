package dev.modus.cli;

import dev.modus.Clause;
import dev.modus.LockKey;
import dev.modus.NoAnswerException;
import dev.modus.Program;
import dev.modus.Query;
import dev.modus.build.ContextSource;
import dev.modus.internal.step.BaseRewriter;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Image;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the bases, git refs and downloads that queries reach on any platform. */
final class LockSurvey {
    /** A rule can make a name from any platform, so they cannot be listed from the file. These are the usual ones. */
    private static final String USUAL_TARGETS =
            "amd64 arm64 amd64/v2 amd64/v3 arm/v7 arm/v6 arm/v5 386 ppc64le s390x riscv64 loong64 mips64le";

    private static final String USUAL_BUILDERS = "amd64 arm64";

    /**
     * A step that reaches a name.
     *
     * @param guessed whether the plan is for a platform that nobody asked for, on which the name need not exist
     */
    record Use(Base base, Step step, Plan plan, boolean guessed) {}

    private final Program program;
    private final String programText;
    private final List<Platform> platforms;
    private final Map<String, ContextSource> contexts;
    private final Consumer<Diagnostic> messages;
    private final Map<LockKey, List<Use>> uses = new TreeMap<>();
    private final Set<String> usedContexts = new HashSet<>();
    private final Set<String> usedRules = new HashSet<>();

    /** With no platforms, it looks at the usual ones. */
    LockSurvey(
            Program program,
            List<Platform> platforms,
            Map<String, ContextSource> contexts,
            Consumer<Diagnostic> messages) {
        this.program = program;
        this.programText = program.toString();
        this.platforms = platforms;
        this.contexts = contexts;
        this.messages = messages;
    }

    /** What a query reaches. Each of its parts must have an answer on some platform. */
    Map<LockKey, List<Use>> of(Query query) {
        query.parts().forEach(part -> add(part, messages));
        return result();
    }

    /** What the image rules reach when their arguments are left open. A rule that needs its arguments is left out. */
    Map<LockKey, List<Use>> ofEveryRule() {
        Map<String, String> kinds = program.kinds();
        Map<String, String> goals = new LinkedHashMap<>();
        for (Clause clause : program.clauses()) {
            if (!clause.definesOperator() && "image".equals(kinds.get(clause.name()))) {
                goals.put(openGoal(clause), clause.name());
            }
        }
        Map<String, Diagnostic> failures = new LinkedHashMap<>();
        for (String goal : goals.keySet()) {
            try {
                add(program.query(goal), warning -> {});
            } catch (ModusException e) {
                failures.put(goal, e.diagnostics().get(0));
            }
        }
        if (failures.size() == goals.size()) {
            throw new ModusException(
                    withNotes(Diagnostic.error(null, "no image rule can be planned by itself"), failures)
                            .withHelp("give the queries to lock, or write :- default(query). in the Modusfile"));
        }
        failures.keySet().removeIf(goal -> usedRules.contains(goals.get(goal)));
        if (!failures.isEmpty()) {
            messages.accept(withNotes(
                            Diagnostic.warning(
                                    null, "some image rules cannot be planned by themselves, and are left out"),
                            failures)
                    .withHelp("lock them by giving the queries that you build"));
        }
        return result();
    }

    private static String openGoal(Clause clause) {
        return clause.args().isEmpty()
                ? clause.name()
                : IntStream.rangeClosed(1, clause.args().size())
                        .mapToObj(position -> "X" + position)
                        .collect(Collectors.joining(", ", clause.name() + "(", ")"));
    }

    private static Diagnostic withNotes(Diagnostic start, Map<String, Diagnostic> failures) {
        Diagnostic whole = start;
        for (Map.Entry<String, Diagnostic> failure : failures.entrySet()) {
            whole = whole.withNote(failure.getKey() + ": " + failure.getValue().message());
        }
        return whole;
    }

    private void add(Query query, Consumer<Diagnostic> warnings) {
        List<ModusException> noAnswers = new ArrayList<>();
        Map<String, Diagnostic> faults = new LinkedHashMap<>();
        boolean answered = false;
        for (Platform builder : builders(query)) {
            for (Platform target : targets(query)) {
                boolean asked = builder.equals(Platform.host()) && (!platforms.isEmpty() || target.equals(builder));
                try {
                    // If the platforms that were asked for have no answer, the first that has one takes their place.
                    add(query.platform(target).buildPlatform(builder).plan(), !asked && answered);
                    answered = true;
                } catch (NoAnswerException e) {
                    noAnswers.add(e);
                } catch (ModusException e) {
                    if (asked) {
                        throw e;
                    }
                    faults.putIfAbsent(target.toString(), e.diagnostics().get(0));
                }
            }
        }
        if (!answered) {
            throw noAnswers.get(0);
        } else if (!faults.isEmpty()) {
            warnings.accept(withNotes(Diagnostic.warning(null, query + " cannot be planned on some platforms"), faults)
                    .withHelp("name the platforms that you build for with --platform"));
        }
    }

    private void add(Plan plan, boolean guessed) {
        for (Step step : BaseRewriter.allSteps(plan)) {
            usedRules.add(step.rule());
            if (step.action() instanceof NamedContext named) {
                usedContexts.add(named.name());
            }
            Base base = Pinning.baseOf(step, contexts);
            if (base != null) {
                LockKey.of(base)
                        .ifPresent(key -> uses.computeIfAbsent(key, first -> new ArrayList<>())
                                .add(new Use(base, step, plan, guessed)));
            }
        }
    }

    private List<Platform> targets(Query query) {
        return !platforms.isEmpty() ? platforms : hostAnd(USUAL_TARGETS, dependsOn("target_platform", query));
    }

    private List<Platform> builders(Query query) {
        return hostAnd(USUAL_BUILDERS, dependsOn("build_platform", query));
    }

    /** A Dockerfile reads the platforms through its own arguments. */
    private boolean dependsOn(String predicate, Query query) {
        return Stream.of(programText, query.toString())
                .anyMatch(text -> text.contains(predicate) || text.contains("dockerfile("));
    }

    private static List<Platform> hostAnd(String architectures, boolean matters) {
        Stream<Platform> others = Stream.of(architectures.split(" ", -1)).map(name -> Platform.parse("linux/" + name));
        return Stream.concat(Stream.of(Platform.host()), matters ? others : Stream.empty())
                .distinct()
                .toList();
    }

    private Map<LockKey, List<Use>> result() {
        contexts.keySet().stream()
                .filter(name -> !usedContexts.contains(name))
                .sorted()
                .forEach(name ->
                        messages.accept(Diagnostic.warning(null, "no step uses the context " + Text.quote(name))));
        return uses;
    }

    /** The answers that need a name, on any platform. */
    static List<String> answers(List<Use> uses) {
        return uses.stream()
                .flatMap(use -> use.plan().imagesNeeding(use.step()).stream())
                .map(Image::literal)
                .distinct()
                .sorted(Text::compare)
                .toList();
    }
}
