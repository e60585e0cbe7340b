package dev.modus.internal.backend.attest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.Provenance;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.source.TextDecoder;
import dev.modus.internal.util.Text;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The Modusfile, includes, data files and Dockerfiles of a build, with their digests. All are read before it starts. */
final class ProgramFiles {
    /** A file, under a path from the context that says nothing of where the checkout is. */
    record ProgramFile(String path, Digest digest) {}

    private final Path context;
    private final Map<String, ProgramFile> byName = new HashMap<>();
    private final Set<String> listed = new LinkedHashSet<>();

    ProgramFiles(BuildRequest request, Provenance provenance) {
        context = request.context().toAbsolutePath().normalize();
        for (Plan plan : request.plans()) {
            for (Source source : sourcesOf(plan.steps())) {
                byName.computeIfAbsent(source.name(), name -> {
                    Optional<byte[]> saved = read(name);
                    // A Modusfile from a pipe is the program itself, but it has no path, so the list lacks it.
                    if (saved.isEmpty() && !provenance.files().contains(name)) {
                        listed.add(name);
                    }
                    byte[] content = saved.filter(bytes -> holds(bytes, source))
                            .orElseGet(() -> source.text().getBytes(UTF_8));
                    return new ProgramFile(saved.isEmpty() ? name : fromContext(name), Digest.of(content));
                });
            }
        }
        for (String name : provenance.files()) {
            if (!byName.containsKey(name)) {
                read(name).ifPresent(bytes -> byName.put(name, new ProgramFile(fromContext(name), Digest.of(bytes))));
            }
            if (byName.containsKey(name)) {
                listed.add(name);
            }
        }
    }

    /** Returns the files that decided an answer with these steps. The Modusfile is the first. */
    List<ProgramFile> behind(List<Step> steps) {
        Set<String> names = new LinkedHashSet<>(listed);
        sourcesOf(steps).forEach(source -> names.add(source.name()));
        return names.stream()
                .map(name -> Objects.requireNonNull(byName.get(name)))
                .distinct()
                .toList();
    }

    /** Returns the place of a step, such as {@code Modusfile:3}. */
    String locate(Step step) {
        return Objects.requireNonNull(byName.get(step.span().source().name())).path() + ":"
                + step.span().line();
    }

    private static List<Source> sourcesOf(List<Step> steps) {
        return steps.stream()
                .flatMap(step -> Stream.concat(Stream.of(step), step.parts().stream()))
                .map(step -> step.span().source())
                .distinct()
                .toList();
    }

    /** Whether a file still has the text that was solved. If it was edited since, the digest is that of the text. */
    private static boolean holds(byte[] bytes, Source source) {
        try {
            return TextDecoder.decode(source.name(), bytes, notice -> {}).text().equals(source.text());
        } catch (ModusException e) {
            return false;
        }
    }

    /** Returns the content of a file, or empty if the name is not that of one, as for a resource or a pipe. */
    private static Optional<byte[]> read(String name) {
        try {
            Path file = Path.of(name);
            return Files.isRegularFile(file) && !file.startsWith("/dev")
                    ? Optional.of(Files.readAllBytes(file))
                    : Optional.empty();
        } catch (InvalidPathException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot read " + name + " for --provenance: " + Text.reason(e)), e);
        }
    }

    private String fromContext(String name) {
        Path file = Path.of(name).toAbsolutePath().normalize();
        return Objects.equals(file.getRoot(), context.getRoot())
                ? context.relativize(file)
                        .toString()
                        .replace(file.getFileSystem().getSeparator(), "/")
                : String.valueOf(file.getFileName());
    }
}
