package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.syntax.Instruction;
import dev.modus.internal.lang.builtin.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Translates the instructions of one stage, in order. */
final class StageTranslator {
    private final BuildStage stage;
    private final ImageSource base;
    private final StageVariables variables;
    private final BuildArguments arguments;
    private final StageVariables globals;
    private final List<Statement> statements = new ArrayList<>();
    private boolean usesOwnShell;

    /** The place among the statements of the stage's last {@code CMD}, or -1. */
    private int command = -1;

    /** The last {@code SHELL} after that {@code CMD}. */
    private List<String> laterShell = List.of();

    StageTranslator(
            BuildStage stage,
            ImageSource base,
            StageVariables variables,
            boolean usesOwnShell,
            BuildArguments arguments,
            StageVariables globals) {
        this.stage = stage;
        this.base = base;
        this.variables = variables;
        this.usesOwnShell = usesOwnShell;
        this.arguments = arguments;
        this.globals = globals;
    }

    TranslatedStage result() {
        return new TranslatedStage(stage, base, Collections.unmodifiableList(statements), variables.hidingBase());
    }

    StageVariables variables() {
        return variables;
    }

    /** Whether a run uses the {@code SHELL} of the image's config, as a Dockerfile's always does. */
    boolean usesOwnShell() {
        return usesOwnShell;
    }

    void add(InstructionScope scope) {
        if (scope.instruction().lostCarriageReturns()) {
            scope.warnings()
                    .accept(
                            "this here-document has Windows line ends; Modus drops their carriage returns, whereas Docker keeps them");
        }
        String first = scope.words().isEmpty() ? "" : scope.words().get(0);
        statements.addAll(
                switch (scope.instruction().keyword()) {
                    case ARG -> {
                        ArgTranslator.declare(scope, arguments, globals);
                        yield List.of();
                    }
                    case RUN -> run(scope);
                    case COPY, ADD -> new CopyTranslator(scope).translate();
                    case ENV -> settings(scope, EnvTranslator.translate(scope));
                    case LABEL -> settings(scope, labels(scope));
                    case WORKDIR -> settings(scope, workdir(scope.expand(first)));
                    case USER -> setting(scope, Call.onWords(Operation.SET_USER, scope.expand(first)));
                    case STOPSIGNAL -> setting(scope, Call.onWords(Operation.SET_STOPSIGNAL, scope.expand(first)));
                    case VOLUME ->
                        settings(
                                scope,
                                scope.words().stream()
                                        .map(path -> Call.onWords(Operation.SET_VOLUME, scope.expand(path.strip())))
                                        .toList());
                    case EXPOSE ->
                        scope.words().stream()
                                .flatMap(port -> expose(scope.expand(port), scope))
                                .toList();
                    case CMD -> cmd(scope);
                    case ENTRYPOINT -> entrypoint(scope);
                    case SHELL -> shell(scope);
                    case HEALTHCHECK -> setting(scope, healthcheck(scope));
                    case MAINTAINER -> setting(scope, Call.of(Operation.SET_AUTHOR, Call.Argument.verbatim(first)));
                    case ONBUILD -> setting(scope, Call.of(Operation.SET_ONBUILD, Call.Argument.verbatim(first)));
                    case FROM -> throw new IllegalStateException("a FROM starts a stage of its own");
                });
    }

    private static List<Statement> setting(InstructionScope scope, Call call) {
        return List.of(scope.statement(call));
    }

    private static List<Statement> settings(InstructionScope scope, List<Call> calls) {
        return calls.stream().map(scope::statement).toList();
    }

    private List<Statement> run(InstructionScope scope) {
        List<Statement> run = new ArrayList<>(new RunTranslator(scope).translate(arguments.proxies()));
        if (!usesOwnShell && !scope.instruction().isJson()) {
            usesOwnShell = true;
            run.add(0, scope.statement(Call.of(Operation.INHERIT_SHELL)));
        }
        return run;
    }

    private static List<Call> labels(InstructionScope scope) {
        List<Word> words = scope.words().stream().map(scope::expand).toList();
        return IntStream.range(0, words.size() / 2)
                .mapToObj(i -> Call.onWords(Operation.SET_LABEL, words.get(2 * i), words.get(2 * i + 1)))
                .toList();
    }

    private static List<Call> workdir(Word directory) {
        Call set = Call.onWords(Operation.SET_WORKDIR, directory);
        return directory.equals(Word.of("/"))
                ? List.of(set)
                : List.of(set, Call.onWords(Operation.MKDIR, Word.of(".")));
    }

    /** One word may hold several ports, or none. Docker ignores a host's address and port before the container's. */
    private static Stream<Statement> expose(Word word, InstructionScope scope) {
        if (word.constant() != null) {
            return Stream.of(word.sample().split("\\s+", -1))
                    .filter(port -> !port.isEmpty())
                    .map(port -> scope.statement(
                            Call.onWords(Operation.SET_EXPOSE, Word.of(port.substring(port.lastIndexOf(':') + 1)))));
        }
        List<Word> parts = word.split(":");
        Word ports = parts.get(parts.size() - 1);
        Call expose = Call.onWords(Operation.SET_EXPOSE, ports);
        boolean needsSplitting = !ports.needsImage() && !ports.sample().matches("\\S+");
        return Stream.of(Statement.of(
                null, expose, needsSplitting ? List.of(Call.of(Operation.EXPAND)) : List.of(), scope.instruction()));
    }

    private List<Statement> cmd(InstructionScope scope) {
        command = statements.size();
        laterShell = List.of();
        return setting(
                scope, command(scope.instruction(), Operation.SET_CMD, Operation.SET_SHELL_CMD, Operation.CLEAR_CMD));
    }

    /** Setting an entry point clears the command, but Docker keeps one from the same stage. So it goes before that. */
    private List<Statement> entrypoint(InstructionScope scope) {
        Call call = scope.instruction().isJson() || laterShell.isEmpty() || command < 0
                ? command(
                        scope.instruction(),
                        Operation.SET_ENTRYPOINT,
                        Operation.SET_SHELL_ENTRYPOINT,
                        Operation.CLEAR_ENTRYPOINT)
                : Call.of(
                        Operation.SET_ENTRYPOINT,
                        Call.Argument.verbatimList(Stream.concat(laterShell.stream(), scope.words().stream())
                                .toList()));
        if (command < 0) {
            return setting(scope, call);
        }
        statements.add(command++, scope.statement(call));
        return List.of();
    }

    private static Call command(Instruction instruction, Operation exec, Operation shell, Operation none) {
        if (!instruction.isJson()) {
            return Call.of(shell, Call.Argument.verbatim(instruction.words().get(0)));
        }
        return instruction.words().isEmpty()
                ? Call.of(none)
                : Call.of(exec, Call.Argument.verbatimList(instruction.words()));
    }

    private List<Statement> shell(InstructionScope scope) {
        usesOwnShell = true;
        laterShell = scope.words();
        return setting(scope, Call.of(Operation.SET_SHELL, Call.Argument.verbatimList(scope.words())));
    }

    private static Call healthcheck(InstructionScope scope) {
        Call check = Call.of(Operation.SET_HEALTHCHECK, Call.Argument.verbatimList(scope.words()));
        // Zero stands for the default.
        List<String> options = scope.flags().names().stream()
                .filter(name -> !scope.flags().value(name).matches("|0++[a-z]*+"))
                .map(name -> name + "=" + scope.flags().value(name))
                .toList();
        return options.isEmpty() || scope.words().get(0).equals("NONE")
                ? check
                : check.plus(Call.Argument.verbatimList(options));
    }
}
