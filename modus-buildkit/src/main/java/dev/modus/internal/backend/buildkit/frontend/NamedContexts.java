package dev.modus.internal.backend.buildkit.frontend;

import dev.modus.internal.util.Text;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code docker build --build-context} gives for {@code context(Name)}. */
final class NamedContexts {
    private static final String DIRECTORY = "local:";
    private static final String IMAGE = "docker-image://";

    private final FrontendOptions options;
    private final Set<String> used = new HashSet<>();

    NamedContexts(FrontendOptions options) {
        this.options = options;
    }

    /** The image that a step's context is, or null for a directory. Anything else is an error. */
    @Nullable
    String image(Step step, NamedContext context) {
        String source = source(context);
        if (source.startsWith(IMAGE)) {
            return source.substring(IMAGE.length());
        } else if (source.startsWith(DIRECTORY)) {
            return null;
        }
        String fault = source.isEmpty() ? "was not given" : "is neither a folder nor an image";
        throw new ModusException(
                Diagnostic.error(step.span(), "the context " + Text.quote(context.name()) + " " + fault)
                        .withHelp("pass --build-context " + context.name() + "=FOLDER or " + context.name() + "="
                                + IMAGE + "REFERENCE"));
    }

    /** The session's name for a context that is a directory. */
    String directory(NamedContext context) {
        return source(context).substring(DIRECTORY.length());
    }

    /** Docker's client takes a name for an image's, and shortens it: {@code docker.io/library/app:latest} becomes {@code app}. */
    private String source(NamedContext context) {
        String name = options.context(context.name()).isEmpty()
                ? context.name().replaceAll("^docker\\.io/(library/)?|:latest$", "")
                : context.name();
        used.add(name);
        return options.context(name);
    }

    /** A warning for each context that no step has asked for. */
    List<Diagnostic> unused() {
        return options.contextNames().stream()
                .filter(name -> !used.contains(name))
                .map(name -> Diagnostic.warning(null, "no step uses the context " + Text.quote(name)))
                .toList();
    }
}
