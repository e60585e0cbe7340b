package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.image.config.ImageConfig;

/** An image that is being built. Its config is held in memory, and its layers are in the engine. */
record SnapshotImage(ImageConfig config, Snapshot snapshot) {}
