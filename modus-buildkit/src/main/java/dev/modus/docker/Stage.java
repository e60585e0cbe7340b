package dev.modus.docker;

import dev.modus.image.ImageConfig;

/** An image in the making: its config is here, and its layers are in the engine. */
record Stage(ImageConfig config, Snapshot snapshot) {}
