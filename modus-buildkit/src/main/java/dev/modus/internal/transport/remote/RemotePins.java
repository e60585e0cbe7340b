package dev.modus.internal.transport.remote;

import dev.modus.internal.transport.registry.RegistryClient;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Asks registries, web servers and git remotes what a name stands for now. It needs no engine. Threads may share it. */
public final class RemotePins implements AutoCloseable {
    private final RegistryClient registries;
    private final Downloads downloads;
    private final GitCheckouts checkouts;

    public RemotePins(Path cache, Map<String, String> environment) {
        this.registries = new RegistryClient(environment);
        this.downloads = new Downloads(cache, environment);
        this.checkouts = new GitCheckouts(cache, environment);
    }

    /** The digest of an image or a download, or the commit of a git ref. */
    public String current(Base base) throws IOException, InterruptedException {
        return switch (base.kind()) {
            case FROM ->
                registries
                        .digest(ImageReference.parse(((From) base).reference()))
                        .toString();
            case DOWNLOAD -> downloads.digest((Download) base).toString();
            case GIT -> checkouts.commit((Git) base);
            case NAMED_CONTEXT, FOLDER -> throw new IllegalArgumentException(base + " is not remote");
        };
    }

    @Override
    public void close() {
        registries.close();
    }
}
