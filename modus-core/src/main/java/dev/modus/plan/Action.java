package dev.modus.plan;

/** What a step does: start from an image, add a layer, or change the config. */
public sealed interface Action permits From, Layer, Setting {}
