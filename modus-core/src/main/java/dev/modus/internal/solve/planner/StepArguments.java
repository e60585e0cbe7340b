package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.step.ActionChecks;
import dev.modus.internal.step.FileModes;
import dev.modus.internal.step.MountParser;
import dev.modus.internal.step.Template;
import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Mount;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values of a step's or an operator's arguments. A wrong one is reported and still returned, so that one run finds every error. */
final class StepArguments {
    private final Part.Effect effect;
    private final Derivation derivation;
    private final @Nullable Function<String, @Nullable String> known;
    private final Budget budget;
    private final Consumer<Diagnostic> errors;

    /** Inside {@code ::expand}, {@code known} gives the variables that are known while planning. Outside it is null. */
    StepArguments(
            Part.Effect effect,
            Derivation derivation,
            @Nullable Function<String, @Nullable String> known,
            Budget budget,
            Consumer<Diagnostic> errors) {
        this.known = known;
        this.effect = effect;
        this.derivation = derivation;
        this.budget = budget;
        this.errors = errors;
    }

    String text(int position) {
        return text(term(position));
    }

    boolean has(int position) {
        return position < effect.syntax().arity();
    }

    boolean isList(int position) {
        return term(position) instanceof Term.ListOf;
    }

    /** The items of a list. A string counts as a list of one, and an argument that is left out as an empty list. */
    List<String> list(int position) {
        return has(position) ? list(term(position)) : List.of();
    }

    /** A text that {@code ::expand} applies to. Inside one it is a template, and is checked once it is expanded. */
    String expandable(int position, Consumer<String> check) {
        String text = text(position);
        validate(term(position), () -> (known == null ? check : (Consumer<String>) Template::parse).accept(text));
        return text;
    }

    String path(int position) {
        return expandable(position, any -> {});
    }

    String nonEmpty(int position) {
        return expandable(
                position, text -> ActionChecks.nonEmpty(effect.syntax().name(), text));
    }

    /** The sources of a copy or a mount, in the first argument. */
    List<String> sources(boolean inContext) {
        List<String> sources = list(0);
        require(!sources.isEmpty(), 0, "`" + effect.syntax().name() + "` needs at least one source");
        for (String source : known == null ? sources : List.<String>of()) {
            validate(term(0), () -> ActionChecks.nonEmpty(effect.syntax().name(), source));
            if (inContext) {
                validate(
                        term(0),
                        () -> ActionChecks.contextPath(source),
                        "write it relative to the context, and choose a context that holds the file");
            }
        }
        return sources.isEmpty() ? List.of(".") : sources;
    }

    /** The words of a command that has no shell. */
    List<String> program() {
        List<String> words = list(0);
        require(
                !words.isEmpty() && !words.get(0).isEmpty(),
                0,
                "a command needs at least a program, such as [\"make\"]");
        return words;
    }

    String scriptName() {
        String name = has(1) ? text(1) : "EOF";
        require(
                name.matches("\\w[\\w.-]{0,99}"),
                1,
                Text.quote(name) + " cannot name a script; use letters, digits, `_`, `.` and `-`");
        return name;
    }

    /** Whether a list of options, which may be left out, holds the one option that it can hold. */
    boolean hasOption(int position, String option) {
        for (String given : list(position)) {
            require(
                    given.equals(option),
                    position,
                    Text.quote(given) + " is no option of `" + effect.syntax().name() + "`, which takes "
                            + Text.quote(option));
        }
        return list(position).contains(option);
    }

    String mode() {
        return parse(0, "0", () -> FileModes.normalise(withKnownVariables(text(0))));
    }

    /** A mount, with the options in the operator's last parameter if that is given. */
    Mount mount(Mount.Kind kind, String source, String target, @Nullable Step image) {
        Mount plain = new Mount(kind, source, target, image, null);
        int last = effect.operation().parameters().size() - 1;
        return has(last)
                ? parse(
                        last,
                        plain,
                        () -> MountParser.withOptions(
                                plain,
                                list(last).stream()
                                        .map(this::withKnownVariables)
                                        .toList()))
                : plain;
    }

    private String withKnownVariables(String text) {
        return known == null ? text : Template.parse(text).expandKnown(known).toString();
    }

    Setting setting() {
        Setting.Kind kind = Objects.requireNonNull(effect.operation().setting());
        Setting setting = kind.takesList()
                ? new Setting(kind, list(0), list(1))
                : new Setting(kind, texts(effect.syntax().terms()), List.of());
        try {
            return known == null ? ActionChecks.setting(setting) : setting;
        } catch (IllegalArgumentException e) {
            boolean wholeCall = kind == Setting.Kind.EXPOSE || kind == Setting.Kind.HEALTHCHECK;
            errors.accept(Diagnostic.error(wholeCall ? span() : term(0).span(), String.valueOf(e.getMessage())));
            return setting;
        }
    }

    Span span() {
        return effect.syntax().span();
    }

    private List<String> list(Term term) {
        return texts(term instanceof Term.ListOf list ? list.items() : List.of(term));
    }

    private List<String> texts(List<Term> terms) {
        List<String> texts = new ArrayList<>(terms.size());
        for (Term term : terms) {
            texts.add(text(term));
        }
        return texts;
    }

    private String text(Term term) {
        if (term instanceof Term.Format format) {
            StringBuilder joined = new StringBuilder(format.pieces().get(0));
            for (int i = 0; i < format.variables().size(); i++) {
                joined.append(value(format.variables().get(i)))
                        .append(format.pieces().get(i + 1));
                budget.checkLength(
                        joined.length(),
                        term.span(),
                        derivation.rule().predicate().name());
            }
            return joined.toString();
        }
        return term instanceof Term.Variable variable ? value(variable) : ((Term.Constant) term).value();
    }

    private String value(Term.Variable variable) {
        return Objects.requireNonNull(derivation.valueOf(variable.name()), variable.name());
    }

    private Term term(int position) {
        return effect.syntax().terms().get(position);
    }

    /** What a parser makes of an argument. If it throws, that is reported, and the result is the fallback. */
    <T> T parse(int position, T fallback, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            errors.accept(Diagnostic.error(term(position).span(), String.valueOf(e.getMessage())));
            return fallback;
        }
    }

    private void validate(Term term, Runnable check) {
        validate(term, check, null);
    }

    private void validate(Term term, Runnable check, @Nullable String help) {
        try {
            check.run();
        } catch (IllegalArgumentException e) {
            errors.accept(Diagnostic.error(term.span(), String.valueOf(e.getMessage()))
                    .withHelp(help));
        }
    }

    /** A reference to an image, in the first argument. */
    String reference(Set<String> valid) {
        String reference = text(0);
        try {
            if (!valid.contains(reference)) {
                ImageReference.parse(reference);
                valid.add(reference);
            }
        } catch (IllegalArgumentException e) {
            errors.accept(Diagnostic.error(span(), String.valueOf(e.getMessage())));
        }
        return reference;
    }

    void require(boolean condition, int position, String message) {
        if (!condition) {
            errors.accept(Diagnostic.error(term(position).span(), message));
        }
    }
}
