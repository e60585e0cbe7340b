package dev.modus.build;

import java.nio.file.Path;

/** Where a builder leaves the images that it builds. */
public sealed interface Store {
    /** A Docker engine, which can run them. */
    record Engine(String address) implements Store {}

    /** An OCI layout on this machine. */
    record Layout(Path directory) implements Store {}

    /** A standalone BuildKit daemon, from which they come only by a push or an output. */
    record Daemon() implements Store {}
}
