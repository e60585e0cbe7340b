package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.syntax.Instruction;
import dev.modus.internal.dockerfile.syntax.Keyword;
import dev.modus.internal.dockerfile.syntax.LogicalLine;
import dev.modus.internal.dockerfile.translate.Call;
import dev.modus.internal.dockerfile.translate.ImageSource;
import dev.modus.internal.dockerfile.translate.Statement;
import dev.modus.internal.dockerfile.translate.TranslatedStage;
import dev.modus.internal.lang.builtin.Operation;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes one stage as a rule. The formatter lays it out afterwards. */
final class StageRule {
    /** A command of this shape does nothing that lasts, and {@code modus check} would say so of a {@code run}. */
    private static final Pattern LONE_CD_OR_EXPORT =
            Pattern.compile("\\s*+(?:cd|export)\\b(?:[^\\n;&|'\"]|'[^']*+'|\"[^\"]*+\")*+[\\s;]*+");

    private final TranslatedStage stage;
    private final Map<BuildStage, String> rules;
    private final ImportedParameters parameters;
    private final ArgumentOperators operators;
    private final ClauseVariables variables;
    private final String name;

    /** The instructions whose comments are still to be written, by where they start. */
    private final TreeMap<Integer, Instruction> uncommented = new TreeMap<>();

    /** The comments of the instructions in {@code commented} have a place elsewhere. */
    StageRule(
            TranslatedStage stage,
            Map<BuildStage, String> rules,
            ImportedParameters parameters,
            ArgumentOperators operators,
            Set<Span> commented) {
        this.stage = stage;
        this.rules = rules;
        this.parameters = parameters;
        this.operators = operators;
        this.variables = new ClauseVariables(parameters);
        this.name = Objects.requireNonNull(rules.get(stage.stage()));
        stage.stage().instructions().stream()
                .filter(each -> !commented.contains(each.span()))
                .forEach(each -> uncommented.put(each.span().start(), each));
    }

    ImportedClause write(String comments) {
        if (stage.base() instanceof ImageSource.Named named) {
            parameters.useAsBase(named.reference());
        }
        StringBuilder body = new StringBuilder(image(stage.base()));
        List<Statement> statements = stage.statements();
        for (int i = 0; i < statements.size(); i++) {
            Statement statement = statements.get(i);
            if (statement.step().operation() != Operation.MKDIR
                    || !makesDirectory(statements.subList(i + 1, statements.size()))) {
                body.append(",\n").append(commentsOf(statement.instruction())).append(statement(statement));
            }
        }
        String last = uncommented.values().stream().map(StageRule::comments).collect(Collectors.joining());
        return new ImportedClause(comments, name, variables, body + (last.isBlank() ? "" : "\n" + last));
    }

    /** Whether the next layer makes a missing working directory anyway, and for the same owner as {@code WORKDIR} does. */
    private static boolean makesDirectory(List<Statement> later) {
        for (Statement next : later) {
            Operation step = next.step().operation();
            if (step == Operation.SET_USER || step == Operation.SET_WORKDIR || !step.isSetting()) {
                return Set.of(Operation.RUN, Operation.SCRIPT, Operation.COPY, Operation.COPY_FROM)
                                .contains(step)
                        && next.operators().stream()
                                .allMatch(operator -> operator.operation() == Operation.EXPAND
                                        || operator.operation() == Operation.IN_ENV);
            }
        }
        return false;
    }

    /** The comments of an instruction, after those of the {@code ARG}s just before it, which make no step. */
    private String commentsOf(Instruction instruction) {
        int start = instruction.span().start();
        StringBuilder text = new StringBuilder(uncommented.remove(start) == null ? "" : comments(instruction));
        for (var before = uncommented.lowerEntry(start);
                before != null && before.getValue().keyword() == Keyword.ARG;
                before = uncommented.lowerEntry(start)) {
            text.insert(0, comments(before.getValue()));
            uncommented.remove(before.getKey());
        }
        return text.toString();
    }

    private static String comments(Instruction instruction) {
        String continued = Objects.requireNonNullElse(continuedCommand(instruction), "");
        Set<String> inCommand = continued.lines().map(String::strip).collect(Collectors.toSet());
        return ImportedClause.lines(instruction.lines().comments())
                + ImportedClause.lines(instruction.lines().innerComments().stream()
                        .filter(comment -> !inCommand.contains(comment))
                        .toList());
    }

    private String statement(Statement statement) {
        String step;
        if (!statement.parts().isEmpty()) {
            step = statement.parts().stream().map(this::statement).collect(Collectors.joining(", ", "(", ")::merge"));
        } else if (statement.step().operation() == Operation.RUN) {
            step = run(statement);
        } else {
            String source = statement.source() == null ? "" : image(statement.source());
            step = (source.isEmpty() ? "" : source + "::") + variables.call(statement.step());
        }
        return step
                + statement.operators().stream()
                        .map(operator -> "::" + variables.call(operator))
                        .collect(Collectors.joining())
                + operators.apply(statement.arguments(), name, variables);
    }

    private String run(Statement run) {
        Call.Argument command = run.step().arguments().get(0);
        String continued = continuedCommand(run.instruction());
        if (continued != null) {
            return "run(" + StringLiterals.block(continued) + ")::join_lines";
        }
        if (!command.isList()
                && LONE_CD_OR_EXPORT.matcher(command.words().get(0).sample()).matches()) {
            return "# As in the Dockerfile, this has no effect on later steps.\n"
                    + variables.call(new Call(Operation.SCRIPT, List.of(command)));
        }
        return variables.call(run.step());
    }

    /** The text of a {@code RUN} on several lines, for {@code ::join_lines}. Null if that would not give the same command. */
    private static @Nullable String continuedCommand(Instruction run) {
        if (run.keyword() != Keyword.RUN || run.isJson() || !run.heredocs().isEmpty()) {
            return null;
        }
        String command = run.words().get(0);
        String layout = run.lines().layoutOf(command) + "\n";
        boolean isExact = LogicalLine.joinLines(layout).equals(command) && StringLiterals.fitsBlock(layout);
        return isExact
                        && layout.lines().count() > 1
                        && !LONE_CD_OR_EXPORT.matcher(layout).matches()
                ? layout
                : null;
    }

    /** The goal for an image; empty for the context. */
    private String image(ImageSource source) {
        return switch (source.type()) {
            case CONTEXT -> "";
            case STAGE -> Objects.requireNonNull(rules.get(((ImageSource.OfStage) source).stage()));
            case NAMED -> variables.call(((ImageSource.Named) source).asCall());
            case INLINE ->
                ((ImageSource.Inline) source)
                        .steps().stream().map(variables::call).collect(Collectors.joining(", ", "(", ")"));
            case CHOICE -> choice((ImageSource.Choice) source);
        };
    }

    private String choice(ImageSource.Choice choice) {
        ImageSource otherwise = choice.otherwise();
        List<String> arms = new ArrayList<>();
        choice.cases()
                .forEach((value, base) -> arms.add(
                        variables.test(choice.name(), value) + (otherwise == null ? ", " : " -> ") + rules.get(base)));
        if (otherwise != null) {
            arms.add(image(otherwise));
        }
        return arms.size() == 1 ? arms.get(0) : "(" + String.join(" ; ", arms) + ")";
    }
}
