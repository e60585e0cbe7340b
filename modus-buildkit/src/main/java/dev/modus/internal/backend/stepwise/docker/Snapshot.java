package dev.modus.internal.backend.stepwise.docker;

import java.time.Instant;
import java.util.List;

/** An unnamed image in the engine that holds the layers up to one step. Its own config is never used. */
record Snapshot(String id, List<String> diffIds, Instant created) {}
