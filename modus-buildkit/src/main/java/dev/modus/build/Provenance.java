package dev.modus.build;

import java.util.List;

/**
 * Asks for SLSA provenance on each image.
 *
 * @param builderId a URI that says who ran the build, such as that of a CI job; empty for none
 * @param files the paths of the Modusfile and then of its includes and data, as {@code Program.files()} gives them. The
 *     files in which an image's steps are written are named even if they are not listed.
 */
public record Provenance(Mode mode, String builderId, List<String> files) {
    /** How much the provenance tells. */
    public enum Mode {
        /** The answer, and the digests of the Modusfile, the bases, the git commits and the downloads. */
        MIN,
        /** Also the steps, the request's labels and annotations, and the ids of secrets. */
        MAX
    }

    public Provenance {
        files = List.copyOf(files);
    }

    /** Provenance with no builder id and no list of files. */
    public Provenance(Mode mode) {
        this(mode, "", List.of());
    }

    /** The same with other {@link #files()}. */
    public Provenance withFiles(List<String> others) {
        return new Provenance(mode, builderId, others);
    }
}
