package dev.modus.cli;

import dev.modus.build.BuildOptions;
import dev.modus.source.Diagnostic;
import java.util.Collection;
import java.util.Optional;

/** Warns a user who turns Docker's {@code --build-arg http_proxy=URL} into {@code --set}, as for any other argument. */
final class ProxyParameters {
    private ProxyParameters() {}

    /** One warning serves all the names. It leaves out the values, because a proxy's URL may hold a password. */
    static Optional<Diagnostic> warning(Collection<String> names) {
        return names.stream()
                .filter(BuildOptions::isProxyVariable)
                .findFirst()
                .map(name -> Diagnostic.warning(
                                null,
                                "--set " + name
                                        + " reaches only the steps that read that parameter, whereas Docker gives a proxy to every RUN")
                        .withHelp("for every run, pass --docker-flags '--build-arg " + name
                                + "=URL', or set `proxies` in Docker's config.json"));
    }
}
