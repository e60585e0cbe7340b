package dev.modus.internal.shell;

import dev.modus.plan.Step;
import org.jspecify.annotations.Nullable;

/**
 * A copy or a write of a merge, made ready for the script: the caller does it onto an empty image, with its own sources,
 * options and mode but the destination and owner given here, and mounts that image for the script.
 *
 * @param part the step of the copy or the write
 * @param owner null for 0:0
 * @param matchesApart whether a directory that matches keeps its name, which {@code COPY} cannot do
 * @param mountPoint under {@code /dev}, the one place where a mount leaves nothing in the layer on any engine
 * @param writable whether the script changes the mount; the changes are to be thrown away
 */
public record StagedCopy(
        Step part,
        String destination,
        @Nullable String owner,
        boolean matchesApart,
        String mountPoint,
        boolean writable) {}
