package dev.modus.e2e;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Builds many Dockerfiles with {@code docker buildx bake}, and goes on after a failure, which bake itself cannot. */
final class Bakery {
    private static final Pattern FAILURE =
            Pattern.compile("^ERROR: (?:target (\\S+): )?(failed to solve: .*)", Pattern.MULTILINE | Pattern.DOTALL);

    private final Engine engine;
    private final Path context;

    /** Bake reads files only below its own folder, so the Dockerfiles are written beside the context. */
    Bakery(Engine engine, Path context) {
        this.engine = engine;
        this.context = context;
    }

    /**
     * Tags each image {@code repository:NAME}, and returns the errors of the others by name.
     *
     * @param dockerfiles the text for each name
     * @param doubtful the names that are likely to fail. Each is built alone, since a failure cancels a whole bake.
     */
    Map<String, String> bake(String repository, Map<String, String> dockerfiles, Set<String> doubtful) {
        Path folder = Io.get(() -> Files.createTempDirectory(context.getParent(), "dockerfiles"));
        Map<String, Object> targets = new HashMap<>();
        dockerfiles.forEach((name, text) -> targets.put(
                name,
                Map.of(
                        "context", context.toString(),
                        "dockerfile",
                                Io.get(() -> Files.writeString(folder.resolve(name), text))
                                        .toString(),
                        "network", "none",
                        "tags", List.of(repository + ":" + name))));
        Map<String, String> errors = new HashMap<>();
        List<String> left = new ArrayList<>(dockerfiles.keySet());
        left.stream().filter(doubtful::contains).forEach(name -> attempt(targets, List.of(name), errors));
        left.removeAll(doubtful);
        while (!left.isEmpty() && !attempt(targets, left, errors)) {
            left.removeAll(errors.keySet());
            left.removeAll(engine.docker("images", "--format", "{{.Tag}}", repository)
                    .succeeds()
                    .out()
                    .lines()
                    .toList());
        }
        return errors;
    }

    private boolean attempt(Map<String, Object> targets, List<String> names, Map<String, String> errors) {
        Map<String, Object> chosen = new HashMap<>(targets);
        chosen.keySet().retainAll(names);
        Result result = engine.docker(
                        "buildx", "bake", "--load", "--progress=quiet", "--provenance=false", "-f", "-", names)
                .env("BUILDX_GIT_INFO", "0")
                .env("BUILDX_METADATA_PROVENANCE", "disabled")
                .stdin(Result.JSON.valueToTree(Map.of("target", chosen)).toString())
                .in(context.getParent())
                .run();
        if (result.exit() == 0) {
            return true;
        }
        Matcher failure = FAILURE.matcher(result.err());
        boolean explained = failure.find();
        if (names.size() == 1) {
            errors.put(names.get(0), explained ? failure.group(2).strip() : result.err());
        } else if (explained && failure.group(1) != null) {
            errors.put(failure.group(1), failure.group(2).strip());
        } else {
            // Some failures end bake before it can name their target.
            names.forEach(name -> attempt(targets, List.of(name), errors));
        }
        return false;
    }
}
