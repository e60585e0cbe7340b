package dev.modus.internal.backend.buildkit.frontend;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.files.context.IgnoreRules;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.util.ImagePaths;
import dev.modus.source.Diagnostic;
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
import java.util.function.Consumer;

/** Reads the folders that {@code docker build} serves. Docker's client walks and filters them for us. */
final class ClientFiles {
    private final Gateway gateway;
    private final LlbGraph graph;
    private final String session;

    ClientFiles(Gateway gateway, LlbGraph graph, String session) {
        this.gateway = gateway;
        this.graph = graph;
        this.session = session;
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
        SortedMap<String, String> attributes = attributes("modus-file");
        attributes.put("local.followpaths", json(List.of(path)));
        // The file is small, so we always transfer it and do not trust its size and mtime.
        attributes.put("local.differ", "none");
        return gateway.read(gateway.declare(graph.definition(graph.local(directory, attributes)), List.of()), path);
    }

    /** The build context, as far as the given sources need it. */
    LlbOutput context(String directory, Collection<String> sources, Consumer<Diagnostic> notices) {
        SortedMap<String, String> attributes = attributes("modus-context");
        List<String> paths = sources.stream().map(ImagePaths::clean).toList();
        if (!paths.contains(".")) {
            attributes.put("local.followpaths", json(paths));
        }
        if (!paths.isEmpty()) {
            read(directory, ".dockerignore")
                    .map(rules -> IgnoreRules.parse(rules, notices).patterns())
                    .ifPresent(patterns -> attributes.put("local.excludepatterns", json(patterns)));
        }
        return graph.local(directory, attributes);
    }

    private SortedMap<String, String> attributes(String sharedKeyHint) {
        SortedMap<String, String> attributes = new TreeMap<>();
        attributes.put("local.session", session);
        attributes.put("local.sharedkeyhint", sharedKeyHint);
        return attributes;
    }

    private static String json(List<String> items) {
        return new String(Json.bytes(Json.array(items)), UTF_8);
    }
}
