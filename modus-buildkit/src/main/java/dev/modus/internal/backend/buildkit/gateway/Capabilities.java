package dev.modus.internal.backend.buildkit.gateway;

import java.util.Set;

/** The capabilities that an engine reports. We never go by its version, which Docker often omits or makes up. */
public record Capabilities(Set<String> ids) {
    /** Whether a solve can build at once. This came in BuildKit 0.8, the oldest version that we support. */
    public boolean evaluates() {
        return ids.contains("gateway.solve.evaluate");
    }

    public boolean removesMountStubs() {
        return ids.contains("exec.meta.removemountstubs.recursive");
    }

    /** Rewriting timestamps has no capability id, so we test for another feature of BuildKit 0.13. */
    public boolean rewritesTimestamps() {
        return ids.contains("exporter.multiple");
    }
}
