package dev.modus.internal.files.copy;

import java.nio.file.Path;

/** Extracts the archives of {@code unpack}. Their files can be read until it is closed. It serves one thread. */
public final class Unpacker implements AutoCloseable {
    /** Decompressed archives are kept in {@code tempDirectory}, which is not touched unless there is one. */
    public Unpacker(Path tempDirectory) {}

    @Override
    public void close() {}
}
