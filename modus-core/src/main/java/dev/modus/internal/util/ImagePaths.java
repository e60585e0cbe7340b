package dev.modus.internal.util;

import java.util.ArrayDeque;
import java.util.Deque;

/** Arithmetic on paths inside images, which use {@code /} on every host. It follows no links. */
public final class ImagePaths {
    private ImagePaths() {}

    /** {@code path} as seen from {@code directory}, with nothing normalised. */
    public static String join(String directory, String path) {
        if (path.startsWith("/") || directory.isEmpty()) {
            return path;
        }
        return directory.endsWith("/") ? directory + path : directory + "/" + path;
    }

    /** The clean absolute form of {@code path} as seen from a working directory. An empty directory is the root. */
    public static String resolve(String workdir, String path) {
        return clean("/" + join(workdir, path));
    }

    /** As {@link #resolve}, but ending in {@code /} when the way it is written makes the destination a directory. */
    public static String resolveDestination(String workdir, String destination) {
        String resolved = resolve(workdir, destination);
        return namesDirectory(destination) && !resolved.equals("/") ? resolved + "/" : resolved;
    }

    /** Whether the way a path is written makes it a directory: it ends in {@code /}, {@code .} or {@code ..}. */
    public static boolean namesDirectory(String path) {
        String last = path.substring(path.lastIndexOf('/') + 1);
        return last.isEmpty() || last.equals(".") || last.equals("..");
    }

    /** Whether a path is relative, and does not lead above the directory that it starts in. */
    public static boolean staysInside(String path) {
        String clean = clean(path);
        return !clean.startsWith("/") && !clean.equals("..") && !clean.startsWith("../");
    }

    /** The shortest spelling of a path. A relative one keeps its leading {@code ..}; the empty one is {@code .}. */
    public static String clean(String path) {
        boolean absolute = path.startsWith("/");
        Deque<String> names = new ArrayDeque<>();
        for (String name : path.split("/", -1)) {
            if (name.equals("..") && !names.isEmpty() && !names.getLast().equals("..")) {
                names.removeLast();
            } else if (!name.isEmpty() && !name.equals(".") && !(absolute && name.equals(".."))) {
                names.addLast(name);
            }
        }
        String joined = String.join("/", names);
        if (absolute) {
            return "/" + joined;
        }
        return joined.isEmpty() ? "." : joined;
    }

    /** Whether the source of a copy may be a pattern, and so may match any number of files. */
    public static boolean hasWildcard(String source) {
        return source.contains("*") || source.contains("?") || source.contains("[");
    }
}
