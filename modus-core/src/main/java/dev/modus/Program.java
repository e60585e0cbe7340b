package dev.modus;

import dev.modus.internal.dockerfile.syntax.ContextFiles;
import dev.modus.internal.lang.analysis.Lints;
import dev.modus.internal.lang.builtin.Builtin;
import dev.modus.internal.lang.builtin.Builtins;
import dev.modus.internal.lang.builtin.OpenStreams;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.internal.lang.load.Definitions;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Parser;
import dev.modus.internal.solve.explain.DeadRules;
import dev.modus.internal.solve.explain.Samples;
import dev.modus.internal.solve.explain.Warnings;
import dev.modus.internal.solve.logic.Predicate;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.planner.DockerfileLints;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.source.TextDecoder;
import dev.modus.internal.util.Suggestions;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A loaded Modusfile. It is immutable, and any number of threads can query it at once.
 *
 * <pre>{@code
 * Program program = Program.load(Path.of("Modusfile"));
 * Plan plan = program.query("app(Mode)").bind(Map.of("Mode", "debug")).plan();
 * }</pre>
 *
 * <p>Faults in the input are thrown as {@link ModusException}, whose diagnostics say what is wrong and where. An unknown
 * name is a fault only for a query that can reach it, so facts and Java predicates can be added after loading.
 */
public final class Program {
    private final Definitions definitions;
    private final List<JavaPredicate> predicates;
    private final Limits limits;
    private final ContextFiles context;
    private final List<Diagnostic> notices;
    private final RuleBase rules;
    private final Diagnostics faults = new Diagnostics();

    Program(
            Definitions definitions,
            List<JavaPredicate> predicates,
            Limits limits,
            ContextFiles context,
            List<Diagnostic> notices) {
        this.context = context;
        this.definitions = definitions;
        this.predicates = List.copyOf(predicates);
        this.limits = limits;
        this.notices = List.copyOf(notices);
        List<Builtin> builtins = new ArrayList<>(Builtins.standard());
        builtins.addAll(JavaPredicate.asBuiltins(predicates, builtins));
        this.rules = ResourceGuard.run(() -> new RuleBase(definitions, builtins, limits, faults));
        if (faults.hasErrors() && !mayBeMendedByFacts(builtins)) {
            // Loading fails anyway, so the unknown names are reported along with the other errors.
            lint(finding -> {
                if (finding.isError()) {
                    faults.accept(finding);
                }
            });
            faults.throwIfErrors();
        }
    }

    /**
     * Whether the faults come only from reading a call such as {@code tag(T)} as a step. {@link #withFacts} may still
     * define that name, so such faults are kept until the program is used.
     */
    private boolean mayBeMendedByFacts(List<Builtin> builtins) {
        Span anywhere = TextDecoder.source("facts", "").span(0, 0);
        List<Definitions.Declaration> steps = Stream.of(Operation.values())
                .filter(Operation::isSetting)
                .map(step -> new Definitions.Declaration(step.word(), Definitions.Declaration.ANY_ARITY, anywhere))
                .toList();
        Diagnostics remaining = new Diagnostics();
        Definitions withSteps = definitions.plus(new Definitions(List.of(), steps, List.of()));
        ResourceGuard.run(() -> new RuleBase(withSteps, builtins, limits, remaining));
        return !remaining.hasErrors();
    }

    /** Loads a Modusfile, with its includes and data. {@link ProgramLoader} has other ways, and sets limits. */
    public static Program load(Path modusfile) {
        return new ProgramLoader(Limits.DEFAULT).load(modusfile);
    }

    /** Loads a Modusfile's text. The paths in its directives start at the working directory. */
    public static Program parse(String text) {
        return new ProgramLoader(Limits.DEFAULT).parse("Modusfile", text, Path.of(""));
    }

    /** Loads a Modusfile, with its includes and data, from the class path. */
    public static Program loadResource(ClassLoader loader, String name) {
        return new ProgramLoader(Limits.DEFAULT).loadResource(loader, name);
    }

    /**
     * Returns a copy of this program with more facts.
     *
     * @param rows each a record, a list, or a single value. A value is a string, a number, a boolean, a character, an
     *     enum constant or a path, and becomes its text.
     */
    public Program withFacts(String predicate, Iterable<?> rows) {
        return new Program(definitions.plus(JavaValues.facts(predicate, rows)), predicates, limits, context, notices);
    }

    /** Returns a copy of this program with one more predicate written in Java, or with one more mode for it. */
    public Program withPredicate(JavaPredicate predicate) {
        List<JavaPredicate> all = new ArrayList<>(predicates);
        all.add(predicate);
        return new Program(definitions, all, limits, context, notices);
    }

    /** The names that {@code param} directives declare, in written order. */
    public List<String> parameters() {
        return rules.parameters();
    }

    /**
     * Returns a copy of this program in which each of these parameters has one fact for each of its values, in place
     * of its default. A name that no {@code param} directive declares is a fault.
     */
    public Program withParameters(Map<String, List<String>> values) {
        for (String name : values.keySet()) {
            if (!parameters().contains(name)) {
                String nearest = Suggestions.didYouMean(name, parameters());
                throw new ModusException(Diagnostic.error(null, "unknown parameter `" + name + "`")
                        .withNote(
                                parameters().isEmpty()
                                        ? "the Modusfile declares none"
                                        : "the parameters are " + String.join(", ", parameters()))
                        .withHelp(nearest != null ? nearest : "declare it with :- param(" + name + ")."));
            }
        }
        Definitions changed = definitions;
        Map<String, Diagnostic> stillEmpty = new LinkedHashMap<>();
        for (Item.Param parameter : definitions.all(Item.Param.class)) {
            List<String> given = values.get(parameter.name());
            changed = given == null ? changed : changed.withValues(parameter, given);
            if (given != null
                    && given.contains("")
                    && parameter.value() != null
                    && parameter.value().value().isEmpty()) {
                stillEmpty.putIfAbsent(parameter.name(), sameAsUnset(parameter));
            }
        }
        List<Diagnostic> all = new ArrayList<>(notices);
        all.addAll(stillEmpty.values());
        return values.isEmpty() ? this : new Program(changed, predicates, limits, context, all);
    }

    /** An import gives an empty default to each {@code ARG} that has no plain one, and then cannot tell empty from unset. */
    private static Diagnostic sameAsUnset(Item.Param parameter) {
        String name = parameter.name();
        return Diagnostic.notice(
                        parameter.span(), "setting " + name + " to the empty text is the same as not setting it")
                .withNote(
                        "in a Modusfile from `modus import`, the ARG then has its default or no value, whereas Docker's --build-arg "
                                + name + "= makes it empty");
    }

    /** The queries of all {@code default} directives, joined with {@link Query#and}; empty if there is none. */
    public Optional<Query> defaultQuery() {
        return definitions.all(Item.Default.class).stream()
                .map(each -> query(each.query()))
                .reduce(Query::and);
    }

    /** Parses a query. Nothing is solved until its results are asked for. */
    public Query query(String goal) {
        Diagnostics errors = new Diagnostics();
        var syntax = ResourceGuard.run(() -> new Parser(TextDecoder.source("query", goal), limits, errors).query());
        errors.throwIfErrors();
        return query(syntax);
    }

    private Query query(Expression goal) {
        faults.throwIfErrors();
        return new Query(rules, List.of(goal), new QuerySettings(limits, context));
    }

    /** The {@code test} directives, in written order. */
    public List<Test> tests() {
        return definitions.all(Item.Test.class).stream()
                .map(test -> new Test(test.name().value(), test.span(), query(test.goal())))
                .toList();
    }

    /** The facts, rules and operator clauses in written order, with those of includes and data in their places. */
    public List<Clause> clauses() {
        return definitions.items().stream()
                .filter(item -> item instanceof Item.Clause || item instanceof Item.OperatorClause)
                .map(Clause::new)
                .toList();
    }

    /** The kind of each predicate that the program defines, by name: {@code image}, {@code layer} or {@code logic}. */
    public SortedMap<String, String> kinds() {
        SortedMap<String, String> kinds = new TreeMap<>();
        for (Predicate predicate : rules.predicates()) {
            if (predicate.role() == Predicate.Role.NAMED) {
                kinds.put(predicate.name(), predicate.kind().toString());
            }
        }
        return kinds;
    }

    /** The names that a query can call, built-ins included. */
    public Set<String> predicateNames() {
        return rules.vocabulary().names(false);
    }

    /** The names that can follow {@code ::}, built-ins included. */
    public Set<String> operatorNames() {
        return rules.vocabulary().names(true);
    }

    /** The paths of the files that it was loaded from: the Modusfile, its includes and its data. */
    public List<String> files() {
        return definitions.files();
    }

    /** Returns notices about what loading had to assume, such as a file's encoding, and about the parameters. */
    public List<Diagnostic> notices() {
        return notices;
    }

    /**
     * Lints the program. It returns an error for each unknown name, and warnings about code that is legal but probably
     * a mistake.
     */
    public List<Diagnostic> check() {
        return ResourceGuard.run(this::checkAll);
    }

    private List<Diagnostic> checkAll() {
        Diagnostics findings = new Diagnostics();
        Warnings warnings = checkText(findings);
        return faults.hasErrors()
                ? findings.toList()
                : OpenStreams.closedAfter(() -> {
                    DeadRules.check(rules, limits, findings);
                    warnings.ofProgram(withAnyParameters().rules);
                    DockerfileLints.check(rules, context, limits, findings);
                    return findings.toList();
                });
    }

    /** The findings of {@link #check} that show in the text alone. Nothing is solved, so this is always quick. */
    public List<Diagnostic> checkText() {
        return ResourceGuard.run(() -> {
            Diagnostics findings = new Diagnostics();
            checkText(findings);
            return findings.toList();
        });
    }

    private Warnings checkText(Diagnostics findings) {
        lint(findings);
        Warnings warnings = Warnings.ofText(rules, limits, findings);
        warnings.ofSingletons();
        faults.toList().forEach(findings);
        return warnings;
    }

    private Program withAnyParameters() {
        Map<String, List<String>> values = new HashMap<>();
        definitions.unsetParameters().forEach(unset -> values.put(unset.name(), List.of(Samples.ANY_VALUE)));
        return withParameters(values);
    }

    private void lint(Consumer<Diagnostic> findings) {
        definitions.items().forEach(new Lints(rules.vocabulary(), findings)::check);
    }

    /** Returns the clauses, one to a line, as a Modusfile that needs no other file. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        definitions.unsetParameters().forEach(unset -> text.append(":- param(" + unset.name() + ").\n"));
        clauses().forEach(clause -> text.append(clause).append('\n'));
        return text.toString();
    }
}
