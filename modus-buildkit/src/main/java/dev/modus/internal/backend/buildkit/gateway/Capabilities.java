package dev.modus.internal.backend.buildkit.gateway;

import java.util.Set;

/** What an engine says it can do. Its version number is no guide: Docker's is often missing or made up. */
public record Capabilities(Set<String> ids) {
    /** BuildKit 0.8, the oldest that we support. */
    public boolean buildsOnRequest() {
        return ids.contains("gateway.solve.evaluate");
    }

    public boolean removesMountParents() {
        return ids.contains("exec.meta.removemountstubs.recursive");
    }

    /** This has no id of its own, but came in BuildKit 0.13 with one that has. */
    public boolean rewritesTimestamps() {
        return ids.contains("exporter.multiple");
    }
}
