package dev.modus.internal.backend.stepwise.docker;

import dev.modus.internal.image.config.ImageConfig;

/** An image in the making: its config is here, and its layers are in the engine. */
record SnapshotImage(ImageConfig config, Snapshot snapshot) {}
