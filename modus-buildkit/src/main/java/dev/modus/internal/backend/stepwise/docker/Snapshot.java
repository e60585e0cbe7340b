package dev.modus.internal.backend.stepwise.docker;

import java.time.Instant;
import java.util.List;

/** An unnamed image in the engine that holds a step's layers. Its own config means nothing. */
record Snapshot(String id, List<String> diffIds, Instant created) {}
