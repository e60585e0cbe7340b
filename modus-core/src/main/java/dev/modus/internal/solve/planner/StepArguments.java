package dev.modus.internal.solve.planner;

import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.Part;
import dev.modus.internal.solve.prover.Derivation;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.step.Ports;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Healthcheck;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Setting;
import dev.modus.source.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** The values of a step's or an operator's arguments. A wrong one is reported and still returned, so that one run finds every error. */
final class StepArguments {
    private final Part.Effect effect;
    private final Derivation derivation;
    private final Budget budget;
    private final Consumer<Diagnostic> errors;

    StepArguments(Part.Effect effect, Derivation derivation, Budget budget, Consumer<Diagnostic> errors) {
        this.effect = effect;
        this.derivation = derivation;
        this.budget = budget;
        this.errors = errors;
    }

    String text(int position) {
        return text(term(position));
    }

    String nonEmpty(int position) {
        String text = text(position);
        require(!text.isEmpty(), position, "`" + effect.syntax().name() + "` cannot take an empty string here");
        return text;
    }

    String reference() {
        String reference = text(0);
        validate(() -> ImageReference.parse(reference));
        return reference;
    }

    String contextPath() {
        String source = nonEmpty(0);
        String clean = ImagePaths.clean(source);
        if (clean.startsWith("/") || clean.equals("..") || clean.startsWith("../")) {
            errors.accept(Diagnostic.error(
                            term(0).span(), "the source " + Text.quote(source) + " lies outside the build context")
                    .withHelp("write it relative to the context, and choose a context that holds the file"));
        }
        return source;
    }

    String variableName() {
        String name = nonEmpty(0);
        require(
                !name.contains("="),
                0,
                Text.quote(name) + " cannot name an environment variable; the value is the second argument");
        return name;
    }

    String user() {
        String user = text(0);
        require(
                user.matches("[^:\\s]+(:[^:\\s]+)?"),
                0,
                Text.quote(user) + " is no user; write one like \"app\", \"1000\" or \"app:staff\"");
        return user;
    }

    int mode() {
        String mode = text(0);
        boolean valid = mode.matches("0?[0-7]{1,4}");
        require(valid, 0, Text.quote(mode) + " is no mode; write it in octal, such as \"755\" or \"0640\"");
        return valid ? Integer.parseInt(mode, 8) : 0;
    }

    Setting setting() {
        Setting.Kind kind = Objects.requireNonNull(effect.operation().setting());
        List<Term> terms = effect.syntax().terms();
        Setting setting = kind.takesList()
                ? new Setting(kind, list(terms.get(0)), terms.size() > 1 ? list(terms.get(1)) : List.of())
                : new Setting(kind, texts(terms), List.of());
        switch (kind) {
            case ENV -> variableName();
            case LABEL, VOLUME -> nonEmpty(0);
            case EXPOSE -> validate(() -> Ports.expand(text(0)));
            case HEALTHCHECK -> validate(() -> Healthcheck.of(setting));
            case SHELL ->
                require(
                        !setting.values().isEmpty(),
                        0,
                        "a shell needs at least a program, such as [\"/bin/bash\", \"-c\"]");
            case STOPSIGNAL ->
                require(
                        Signals.isSignal(text(0)),
                        0,
                        Text.quote(text(0)) + " is no signal; write one like \"SIGTERM\" or \"15\"");
            case USER, WORKDIR, ENTRYPOINT, CMD, APPEND_PATH, PREPEND_PATH -> {}
        }
        return setting;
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

    private void validate(Runnable parsing) {
        try {
            parsing.run();
        } catch (IllegalArgumentException e) {
            errors.accept(Diagnostic.error(effect.syntax().span(), String.valueOf(e.getMessage())));
        }
    }

    private void require(boolean condition, int position, String message) {
        if (!condition) {
            errors.accept(Diagnostic.error(term(position).span(), message));
        }
    }
}
