package dev.modus.internal.solve.planner;

import dev.modus.internal.dockerfile.translate.NamedSources;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of one {@code dockerfile(...)}.
 *
 * @param folder clean, and relative to the context
 * @param file the Dockerfile, likewise; null for the folder's own
 */
record DockerfileRequest(
        String folder,
        @Nullable String file,
        @Nullable String target,
        Map<String, String> arguments,
        NamedSources contexts,
        Span span) {
    static DockerfileRequest of(StepArguments args) {
        return of(args.text(0), args.list(1), args.span());
    }

    /** Reads the flags as {@code docker build} does, where the last of a kind wins. */
    static DockerfileRequest of(String folder, List<String> flags, Span span) {
        String file = null;
        String target = null;
        Map<String, String> arguments = new TreeMap<>();
        Map<String, String> contexts = new TreeMap<>();
        for (String flag : flags) {
            String[] parts = flag.split("=", 2);
            String[] assignment = parts[parts.length - 1].split("=", 2);
            if (parts.length == 2 && parts[0].equals("--file")) {
                file = inside(ImagePaths.join(folder, parts[1]), "Dockerfile", span);
            } else if (parts.length == 2 && parts[0].equals("--target")) {
                target = parts[1];
            } else if (parts[0].equals("--build-arg") && assignment.length == 2 && !assignment[0].isEmpty()) {
                arguments.put(assignment[0], assignment[1]);
            } else if (parts[0].equals("--build-context") && assignment.length == 2 && !assignment[0].isEmpty()) {
                contexts.put(assignment[0], assignment[1]);
            } else {
                throw new ModusException(Diagnostic.error(span, Text.quote(flag) + " is no flag of `dockerfile`")
                        .withHelp(
                                "write each as one string: \"--file=PATH\", \"--target=STAGE\", \"--build-arg=NAME=VALUE\""
                                        + " or \"--build-context=NAME=SOURCE\""));
            }
        }
        return new DockerfileRequest(
                inside(folder, "folder", span), file, target, arguments, new NamedSources(contexts), span);
    }

    private static String inside(String path, String what, Span span) {
        String clean = ImagePaths.clean(path);
        if (clean.startsWith("/") || (clean + "/").startsWith("../")) {
            throw new ModusException(
                    Diagnostic.error(span, "the " + what + " " + Text.quote(path) + " lies outside the build context")
                            .withHelp("write it relative to the context, and choose a context that holds it"));
        }
        return clean;
    }
}
