package dev.modus.plan;

/**
 * Arithmetic on paths inside images, which use {@code /} on every host. It follows no links.
 *
 * @deprecated A helper that was never meant to be API. It keeps working, but gains nothing new.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // Callers must not be sent to an internal class.
public final class ImagePaths {
    private ImagePaths() {}

    public static String join(String directory, String path) {
        return dev.modus.internal.util.ImagePaths.join(directory, path);
    }

    public static String resolve(String workdir, String path) {
        return dev.modus.internal.util.ImagePaths.resolve(workdir, path);
    }

    public static String resolveDestination(String workdir, String destination) {
        return dev.modus.internal.util.ImagePaths.resolveDestination(workdir, destination);
    }

    public static String clean(String path) {
        return dev.modus.internal.util.ImagePaths.clean(path);
    }
}
