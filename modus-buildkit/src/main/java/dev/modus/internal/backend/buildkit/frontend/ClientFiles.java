package dev.modus.internal.backend.buildkit.frontend;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.files.context.IgnoreRules;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Folder;
import dev.modus.source.FileOpener;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Reads the folders that {@code docker build} serves. Docker's client walks and filters them for us. */
final class ClientFiles {
    private final Gateway gateway;
    private final LlbGraph graph;
    private final UnaryOperator<String> sessions;

    /** {@code sessions} gives the id of the session that serves a directory. */
    ClientFiles(Gateway gateway, LlbGraph graph, UnaryOperator<String> sessions) {
        this.gateway = gateway;
        this.graph = graph;
        this.sessions = sessions;
    }

    /** Reads single files of a directory, which errors call {@code description}. */
    FileOpener opener(String directory, String description) {
        return new FileOpener() {
            @Override
            public InputStream open(String path) throws IOException {
                String clean = identity(path);
                if (clean.startsWith("/") || (clean + "/").startsWith("../")) {
                    throw new IOException("`docker build` sends only what is in or below " + description);
                }
                return new ByteArrayInputStream(
                        read(directory, clean).orElseThrow(() -> new NoSuchFileException(path)));
            }

            @Override
            public String identity(String path) {
                return ImagePaths.clean(path);
            }
        };
    }

    /** Transfers and reads a single file. */
    private Optional<byte[]> read(String directory, String path) {
        SortedMap<String, String> attributes = attributes(directory, "modus-file");
        attributes.put("local.followpaths", json(List.of(path)));
        // The file is small, so we always transfer it and do not trust its size and mtime.
        attributes.put("local.differ", "none");
        return gateway.read(gateway.declare(graph.definition(graph.local(directory, attributes)), List.of()), path);
    }

    /** A directory under its {@code .dockerignore}, as far as the given sources need it. */
    LlbOutput directory(String directory, Collection<String> sources) {
        return folder(directory, new Folder(".", ".dockerignore"), sources);
    }

    /** A folder of a directory under its own ignore file, as far as the given sources need it. */
    LlbOutput folder(String directory, Folder folder, Collection<String> sources) {
        boolean whole = folder.path().equals(".");
        String prefix = whole ? "" : folder.path().replaceAll("[*?\\[\\\\]", "\\\\$0") + "/";
        SortedMap<String, String> attributes = attributes(directory, "modus-context" + (whole ? "" : ":" + folder));
        List<String> paths = sources.stream()
                .map(source -> ImagePaths.clean(prefix + source))
                .toList();
        if (!paths.contains(".")) {
            attributes.put("local.followpaths", json(paths));
        }
        if (!paths.isEmpty()) {
            read(directory, folder.ignoreFile())
                    .map(rules -> IgnoreRules.parse(rules, notice -> {}).patterns().stream()
                            .map(rule -> rule.startsWith("!") ? "!" + prefix + rule.substring(1) : prefix + rule)
                            .toList())
                    .ifPresent(patterns -> attributes.put("local.excludepatterns", json(patterns)));
        }
        LlbOutput tree = graph.local(directory, attributes);
        return whole ? tree : graph.subtree(tree, folder.path());
    }

    private SortedMap<String, String> attributes(String directory, String sharedKeyHint) {
        SortedMap<String, String> attributes = new TreeMap<>();
        attributes.put("local.session", sessions.apply(directory));
        attributes.put("local.sharedkeyhint", sharedKeyHint);
        return attributes;
    }

    private static String json(List<String> items) {
        return new String(Json.bytes(Json.array(items)), UTF_8);
    }
}
