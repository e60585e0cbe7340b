package dev.modus.internal.dockerfile.bake;

import dev.modus.internal.dockerfile.bake.BakeTarget.Place;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Rewrites the targets' paths for one build context: the working directory, or the nearest folder above it that holds them all. */
final class BakePaths {
    private static final String REMOTE = "(?s)([a-zA-Z][\\w+.-]+://|[\\w-]+@[\\w.-]+:|github\\.com/).*";

    private final String directory;
    private List<String> root;

    /** @param directory where bake ran, as an absolute path with slashes */
    BakePaths(Collection<BakeTarget> targets, String directory) {
        this.directory = directory;
        this.root = parts(directory);
        for (BakeTarget target : targets) {
            List<String> file = fileOf(target);
            root = common(common(root, folderOf(target)), file.subList(0, Math.max(0, file.size() - 1)));
        }
    }

    /** The build context, from the working directory. */
    String context() {
        return relative(parts(directory), root);
    }

    String folder(BakeTarget target) {
        return relative(root, folderOf(target));
    }

    /** The Dockerfile, from the target's folder. */
    String file(BakeTarget target) {
        return relative(folderOf(target), fileOf(target));
    }

    /** The path of a place on this machine. */
    static String local(BakeTarget target, Place place) {
        String path = place.text().replaceFirst("^cwd://", "");
        if (path.matches(REMOTE) || path.equals("-")) {
            throw target.error(
                    place.span(),
                    "reads " + Text.quote(Text.withoutCredentials(path)) + ", which is no path on this machine",
                    "fetch it into a folder and name that, or let bake print only the other targets");
        }
        return path;
    }

    private List<String> folderOf(BakeTarget target) {
        return resolve(directory, local(target, target.folder));
    }

    private List<String> fileOf(BakeTarget target) {
        String start = target.file.text().startsWith("cwd://") ? directory : "/" + String.join("/", folderOf(target));
        return resolve(start, local(target, target.file));
    }

    private static List<String> resolve(String start, String path) {
        return parts(path.startsWith("/") ? path : start + "/" + path);
    }

    private static List<String> parts(String path) {
        return Stream.of(ImagePaths.clean(path).split("/", -1))
                .filter(part -> !part.isEmpty())
                .toList();
    }

    private static List<String> common(List<String> one, List<String> other) {
        int length = 0;
        while (length < Math.min(one.size(), other.size()) && one.get(length).equals(other.get(length))) {
            length++;
        }
        return one.subList(0, length);
    }

    private static String relative(List<String> from, List<String> to) {
        int shared = common(from, to).size();
        List<String> steps = new ArrayList<>(Collections.nCopies(from.size() - shared, ".."));
        steps.addAll(to.subList(shared, to.size()));
        return steps.isEmpty() ? "." : String.join("/", steps);
    }
}
