package dev.modus.internal.solve.planner;

import dev.modus.internal.dockerfile.syntax.ContextFiles;
import dev.modus.internal.dockerfile.syntax.DockerfileParser;
import dev.modus.internal.dockerfile.syntax.ParsedDockerfile;
import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Term;
import dev.modus.internal.solve.logic.CompiledQuery;
import dev.modus.internal.solve.logic.Rule;
import dev.modus.internal.solve.logic.RuleBase;
import dev.modus.internal.solve.logic.UnsetParameters;
import dev.modus.internal.solve.prover.Claim;
import dev.modus.internal.solve.prover.Prover;
import dev.modus.internal.solve.solver.Answer;
import dev.modus.internal.solve.solver.Budget;
import dev.modus.internal.solve.solver.Solver;
import dev.modus.internal.solve.solver.UnboundErrors;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.plan.Folder;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a query's Dockerfiles need from outside the planner: their files, and the proofs of {@code dockerfile_image}. */
public final class DockerfileInputs {
    private static final String IMAGE_RULE = "dockerfile_image";

    /**
     * A Dockerfile, and what its copies read.
     *
     * @param folder null if that is just the build context
     */
    record Opened(ParsedDockerfile file, @Nullable Folder folder) {}

    private final RuleBase rules;
    private final Solver solver;
    private final Budget budget;
    private final ContextFiles context;
    private final Consumer<Diagnostic> warnings;
    private final Set<String> warned = new HashSet<>();
    private final Map<String, Optional<ParsedDockerfile>> parsed = new HashMap<>();
    private final Map<String, Boolean> ignoreFiles = new HashMap<>();

    public DockerfileInputs(
            RuleBase rules, Solver solver, Budget budget, ContextFiles context, Consumer<Diagnostic> warnings) {
        this.rules = rules;
        this.solver = solver;
        this.budget = budget;
        this.context = context;
        this.warnings = warnings;
    }

    /** Reports a warning once, however many answers meet it. */
    void warn(Diagnostic warning) {
        if (warned.add(warning.span() + warning.message())) {
            warnings.accept(warning);
        }
    }

    Opened open(DockerfileRequest request) {
        // Docker also takes the name in lower case.
        List<String> paths = request.file() != null
                ? List.of(request.file())
                : List.of(within(request, "Dockerfile"), within(request, "dockerfile"));
        for (String path : paths) {
            ParsedDockerfile file = parsed.computeIfAbsent(path, first -> parse(path, request.span()))
                    .orElse(null);
            if (file != null) {
                return new Opened(file, folder(request, path + ".dockerignore"));
            }
        }
        throw new ModusException(Diagnostic.error(
                        request.span(), "cannot read " + context.nameOf(paths.get(0)) + ": no such file or directory")
                .withHelp("the folder is relative to the build context, and \"--file=PATH\" to the folder"));
    }

    private static String within(DockerfileRequest request, String name) {
        return ImagePaths.clean(request.folder() + "/" + name);
    }

    private Optional<ParsedDockerfile> parse(String path, Span place) {
        try {
            return Optional.ofNullable(context.read(path, budget.limits(), this::warn))
                    .map(DockerfileParser::parse);
        } catch (IOException e) {
            throw unreadable(path, place, e);
        }
    }

    private @Nullable Folder folder(DockerfileRequest request, String ownIgnoreFile) {
        boolean hasOwn = ignoreFiles.computeIfAbsent(ownIgnoreFile, path -> {
            try {
                return context.exists(path);
            } catch (IOException e) {
                throw unreadable(path, request.span(), e);
            }
        });
        return !hasOwn && request.folder().equals(".")
                ? null
                : new Folder(request.folder(), hasOwn ? ownIgnoreFile : within(request, ".dockerignore"));
    }

    private ModusException unreadable(String path, Span place, IOException cause) {
        return new ModusException(
                Diagnostic.error(place, "cannot read " + context.nameOf(path) + ": " + Text.reason(cause)), cause);
    }

    /** The proof of {@code dockerfile_image} for a name; null if there is none. */
    @Nullable
    Claim imageFor(String name, Span place) {
        Expression.Literal call = new Expression.Literal(IMAGE_RULE, List.of(new Term.Constant(name, place)), place);
        if (!rules.vocabulary().defines(call)) {
            return null;
        }
        CompiledQuery query = rules.ask(call, List.of(), budget.limits());
        CompiledQuery.ImageGoal image = query.image();
        if (image == null) {
            throw new ModusException(Diagnostic.error(
                            place, "`" + IMAGE_RULE + "` must be an image, to stand for " + Text.quote(name) + " here")
                    .withHelp("start its body with `from`, `dockerfile` or another image"));
        }
        Rule rule = query.predicate().rules().get(0);
        List<Answer> answers = solver.answers(rule, rule.head());
        for (Answer answer : answers) {
            if (!answer.delayed().isEmpty()) {
                throw new ModusException(
                        UnsetParameters.among(answer.delayed()).orElseGet(() -> UnboundErrors.inGoal(answer)));
            }
        }
        return answers.isEmpty()
                ? null
                : Prover.prove(
                                solver,
                                budget,
                                image.predicate(),
                                List.of(answers.get(0).args()),
                                false)
                        .get(0);
    }
}
