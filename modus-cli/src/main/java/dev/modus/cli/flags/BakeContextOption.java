package dev.modus.cli.flags;

import dev.modus.build.ContextSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The named contexts that {@code transpile} writes into a bake file. */
public final class BakeContextOption {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--build-context",
            paramLabel = "NAME=SOURCE",
            order = 3,
            description = "For context(NAME) in the bake file: a folder, or docker-image://REFERENCE.")
    private List<String> contexts = new ArrayList<>();

    /** Each source by its name. */
    public Map<String, ContextSource> sources() {
        return Values.byName(command, "--build-context", contexts, Locations::context);
    }

    /** The sources as a bake file writes them. */
    public static Map<String, String> texts(Map<String, ContextSource> sources) {
        Map<String, String> texts = new HashMap<>();
        sources.forEach((name, source) -> texts.put(
                name,
                source instanceof ContextSource.ImageName image
                        ? "docker-image://" + image.reference()
                        : ((ContextSource.Directory) source).path().toString()));
        return texts;
    }
}
