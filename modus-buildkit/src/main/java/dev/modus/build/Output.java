package dev.modus.build;

import java.nio.file.Path;
import java.util.Locale;

/** A place outside the builder's store to write the images to. */
public record Output(Format format, Path path) {
    /** The form that the images take there. */
    public enum Format {
        /** One OCI layout, each image under its tags. */
        OCI,
        /** One archive for {@code docker load}. */
        TAR,
        /** The file systems, one folder for each answer. */
        FILES
    }

    /** Returns the form that {@code --output} takes, such as {@code oci:out}. */
    @Override
    public String toString() {
        return format.name().toLowerCase(Locale.ROOT) + ":" + path;
    }
}
