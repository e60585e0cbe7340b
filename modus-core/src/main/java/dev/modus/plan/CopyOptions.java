package dev.modus.plan;

import java.util.List;

/**
 * The flags of {@code COPY} and {@code ADD}.
 *
 * @param excludes from {@code ::exclude}: patterns, as in {@code .dockerignore}, for what to leave out below each source
 * @param parents from {@code parents}: each source keeps the directories that lead to it
 * @param link from {@code link}: the files are put on an empty image, which is then laid over the parent
 * @param unpack whether a source that is a tar archive is extracted
 */
public record CopyOptions(List<String> excludes, boolean parents, boolean link, boolean unpack) {
    /** A plain copy. */
    public static final CopyOptions DEFAULT = new CopyOptions(List.of(), false, false, false);

    public CopyOptions {
        excludes = List.copyOf(excludes);
    }
}
