package dev.modus.internal.dockerfile.translate;

import dev.modus.internal.util.ImagePaths;

/** Rewrites the source of a copy or a mount, which in a Dockerfile always starts at the root of what it reads. */
final class SourcePaths {
    private static final String PIVOT = "/./";

    private SourcePaths() {}

    /** The same path as a Modusfile must write it: absolute in an image, and relative in the context. */
    static Word in(ImageSource source, Word path, StageVariables variables) {
        Word known = variables.inlined(path);
        if (source.type() != ImageSource.Type.CONTEXT) {
            boolean isAbsolute = known.start().startsWith("/");
            return isAbsolute
                    ? path
                    : Word.of("/")
                            .plus(path.drop(path.start().startsWith("./") ? 2 : path.equals(Word.of(".")) ? 1 : 0, 0));
        }
        String text = known.constant();
        if (text != null) {
            return staysInside(text) ? path : Word.of(atRoot(text));
        }
        // A variable at the start may turn out to be absolute, or empty.
        boolean isRelative = staysInside(known.sample()) && !(known.start().isEmpty() && known.needsImage());
        return isRelative
                ? path
                : Word.of(known.start().startsWith("/") ? "." : "./").plus(path);
    }

    private static boolean staysInside(String path) {
        return !path.isEmpty() && ImagePaths.staysInside(path);
    }

    /** Docker reads {@code ../a} and {@code /a} as {@code a}. The pivot of {@code --parents} stays. */
    private static String atRoot(String path) {
        int pivot = path.indexOf(PIVOT);
        return pivot < 0
                ? relative(path)
                : relative(path.substring(0, pivot)) + PIVOT + relative(path.substring(pivot + PIVOT.length()));
    }

    private static String relative(String path) {
        return ImagePaths.clean(ImagePaths.resolve("/", path).substring(1));
    }
}
