package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.syntax.BuildStage;
import dev.modus.internal.dockerfile.syntax.Instruction;
import dev.modus.internal.dockerfile.syntax.ParsedDockerfile;
import dev.modus.internal.dockerfile.translate.DockerfileTranslator;
import dev.modus.internal.dockerfile.translate.NamedSources;
import dev.modus.internal.dockerfile.translate.SymbolicArguments;
import dev.modus.internal.dockerfile.translate.TranslatedStage;
import dev.modus.internal.lang.builtin.FreshNames;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes a Dockerfile as a Modusfile: its parameters, the default query, and a rule for each stage. */
final class DockerfileImport {
    private final ParsedDockerfile file;
    private final BuildStage target;
    private final Consumer<Diagnostic> warnings;
    private final Map<BuildStage, TranslatedStage> stages = new LinkedHashMap<>();
    private final FreshNames names = FreshNames.ofPredicates();
    private final ImportedParameters parameters;
    private final Map<BuildStage, String> rules = new HashMap<>();

    /** The instructions whose comments stand among the parameters. */
    private final Set<Span> commented = new HashSet<>();

    DockerfileImport(ParsedDockerfile file, @Nullable String targetName, Limits limits, Consumer<Diagnostic> warnings) {
        this.file = file;
        this.target = file.target(targetName, null);
        this.warnings = warnings;
        SymbolicArguments arguments = new SymbolicArguments(target);
        translate(new DockerfileTranslator(file, arguments, NamedSources.NONE, limits, warnings));
        // Parameters choose their names first, since scripts pass values to them.
        this.parameters = new ImportedParameters(arguments.declared(), names, file.source());
        for (BuildStage stage : file.stages()) {
            boolean isLastWithNoName =
                    stage.name() == null && stage.index() == file.stages().size() - 1;
            rules.put(stage, names.take(isLastWithNoName ? "app" : stage.toString()));
        }
    }

    /** A stage that the target does not need may fail, as it may in Docker. It is left out, with those that need it. */
    private void translate(DockerfileTranslator translator) {
        translator.neededFor(target).forEach(needed -> stages.put(needed.stage(), needed));
        for (BuildStage stage : file.stages()) {
            try {
                TranslatedStage translated = translator.translate(stage);
                if (stages.keySet().containsAll(translated.dependencies())) {
                    stages.put(stage, translated);
                } else {
                    warnings.accept(leftOut(stage).withNote("it needs a stage that is left out"));
                }
            } catch (ModusException e) {
                Diagnostic cause = e.diagnostics().get(0);
                warnings.accept(leftOut(stage).withNote(cause.span(), cause.message()));
            }
        }
    }

    private static Diagnostic leftOut(BuildStage stage) {
        return Diagnostic.warning(
                stage.from().span(),
                "the stage " + stage + " cannot be imported, and is left out because the target does not need it");
    }

    String text() {
        Map<Span, List<String>> declared = new LinkedHashMap<>();
        Map<Span, Instruction> args = new HashMap<>();
        file.globalArguments().forEach(arg -> {
            declared.put(arg.span(), new ArrayList<>());
            args.put(arg.span(), arg);
        });
        file.declarations().forEach((name, arg) -> {
            if (parameters.has(name)) {
                declared.computeIfAbsent(arg.span(), first -> new ArrayList<>()).add(name);
                args.put(arg.span(), arg);
            }
        });
        commented.addAll(declared.keySet());
        ArgumentOperators operators = new ArgumentOperators(names, parameters);
        List<ImportedClause> clauses = clauses(operators);
        noteHiddenVariables();

        StringBuilder text = new StringBuilder(ImportedClause.lines(heading()));
        declared.forEach((place, arguments) -> {
            text.append(comments(Objects.requireNonNull(args.get(place))));
            arguments.forEach(name -> text.append(parameters.directive(name)).append('\n'));
        });
        text.append("\n:- default(").append(rules.get(target)).append(").\n");
        clauses.forEach(clause -> text.append('\n').append(clause.text()));
        return text + "\n" + operators.helper() + "\n" + parameters.helpers().definitions() + "\n"
                + ImportedClause.lines(file.lastComments());
    }

    /** Each rule, followed by the operators that it is the first to use. */
    private List<ImportedClause> clauses(ArgumentOperators operators) {
        List<ImportedClause> clauses = new ArrayList<>();
        for (BuildStage stage : file.stages()) {
            TranslatedStage translated = stages.get(stage);
            if (translated != null) {
                clauses.add(new StageRule(translated, rules, parameters, operators, commented)
                        .write(comments(stage.from())));
                clauses.addAll(operators.takeDefinitions());
            }
        }
        return clauses;
    }

    private Instruction first() {
        return file.globalArguments().isEmpty()
                ? file.stages().get(0).from()
                : file.globalArguments().get(0);
    }

    /** The comments at the top that a blank line sets apart, such as a licence. They stay at the top. */
    private List<String> heading() {
        List<String> comments = first().lines().comments();
        return comments.subList(0, comments.lastIndexOf("") + 1);
    }

    private String comments(Instruction instruction) {
        List<String> comments = instruction.lines().comments();
        int start = instruction.span().equals(first().span()) ? heading().size() : 0;
        return ImportedClause.lines(comments.subList(start, comments.size()))
                + ImportedClause.lines(instruction.lines().innerComments());
    }

    private void noteHiddenVariables() {
        SortedSet<String> hidden = new TreeSet<>();
        stages.values().forEach(stage -> hidden.addAll(stage.hidingBase()));
        if (!hidden.isEmpty()) {
            warnings.accept(Diagnostic.notice(
                            null,
                            "inside a default or a pattern, these count as empty unless they are set: "
                                    + String.join(", ", hidden))
                    .withNote("Docker would first look for a variable of that name in the base image"));
        }
    }
}
