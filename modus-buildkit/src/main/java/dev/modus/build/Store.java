package dev.modus.build;

import java.nio.file.Path;

/** Where a builder leaves the images that it builds. */
public sealed interface Store {
    /** A Docker engine, which can run the images. */
    record Engine(String address) implements Store {}

    /** An OCI layout on this machine. */
    record Layout(Path directory) implements Store {}

    /** A standalone BuildKit daemon. Images leave it only through a push or an output. */
    record Daemon() implements Store {}
}
