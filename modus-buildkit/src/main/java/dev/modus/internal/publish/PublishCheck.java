package dev.modus.internal.publish;

import dev.modus.build.BuildRequest;
import dev.modus.build.Output;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds, before anything is built, what would stop a request's images from being published. */
public final class PublishCheck {
    private PublishCheck() {}

    public static List<Diagnostic> faults(BuildRequest request) {
        List<Diagnostic> faults = new ArrayList<>();
        List<Image> images = Answers.of(request.plans());
        List<Image> unnamed = images.stream().filter(Image::defaultTag).toList();
        if (request.push() && !unnamed.isEmpty()) {
            String others = unnamed.size() > 1 ? " and " + Text.count(unnamed.size() - 1, "other answer") : "";
            faults.add(Diagnostic.error(
                            null,
                            "--push needs explicit tags, and there is none for "
                                    + unnamed.get(0).literal() + others)
                    .withHelp("name the images with -t 'REGISTRY/NAME:${X}', where X is a variable of the query,"
                            + " or with ::tag"));
        }
        if (request.plans().size() > 1) {
            clash(images).ifPresent(faults::add);
        }
        Set<Path> paths = new HashSet<>();
        for (Output output : request.outputs()) {
            Optional<String> fault = paths.add(output.path().toAbsolutePath().normalize())
                    ? obstacle(output)
                    : Optional.of("another --output has the same path");
            fault.ifPresent(reason -> faults.add(Diagnostic.error(null, "cannot write " + output + ": " + reason)
                    .withHelp("choose another path for --output")));
        }
        return faults;
    }

    /**
     * Finds a tag that two platforms give to different answers. The planner cannot, since it sees one platform at a
     * time.
     */
    private static Optional<Diagnostic> clash(List<Image> images) {
        Map<String, String> owners = new HashMap<>();
        for (Image image : images) {
            for (String tag : image.tags()) {
                // No two answers have the same fingerprint.
                String owner = tag.contains(Image.FINGERPRINT_VARIABLE)
                        ? null
                        : owners.putIfAbsent(ImageReference.parse(tag).toString(), image.literal());
                if (owner != null && !owner.equals(image.literal())) {
                    return Optional.of(Diagnostic.error(
                                    null,
                                    "the tag " + tag + " would name " + owner + " on one platform and "
                                            + image.literal() + " on another")
                            .withHelp("a tag names the index of one answer: give each answer its own"));
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> obstacle(Output output) {
        Path path = output.path().toAbsolutePath();
        boolean archive = output.format() == Output.Format.TAR;
        if (output.path().toString().equals("-")) {
            return Optional.of("standard output is for results; to feed a program, write tar:>(PROGRAM)");
        } else if (archive && Files.isDirectory(path)) {
            return Optional.of("it is a folder, and an archive is a file");
        } else if (archive && Files.exists(path) && !Files.isRegularFile(path)) {
            return Optional.empty();
        }
        Path existing = archive ? path.resolveSibling("") : path;
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = existing.resolveSibling("");
        }
        try {
            if (!Files.isDirectory(existing)) {
                return Optional.of(existing + " is not a folder");
            } else if (!Files.isWritable(existing)) {
                return Optional.of("there is no permission to write in " + existing);
            } else if (output.format() == Output.Format.OCI
                    && existing.equals(path)
                    && !LayoutOutput.isLayout(path)
                    && !OutputPaths.entries(path).isEmpty()) {
                return Optional.of("the folder is neither empty nor an OCI layout");
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(Text.reason(e));
        }
    }
}
