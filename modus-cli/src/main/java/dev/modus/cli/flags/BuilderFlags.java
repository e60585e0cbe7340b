package dev.modus.cli.flags;

import dev.modus.build.Builder;
import dev.modus.build.BuilderAddress;
import dev.modus.build.TlsFiles;
import dev.modus.builders.BackendChoice;
import dev.modus.builders.Builders;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that choose the builder. */
public final class BuilderFlags {
    // The place of these options in --help.
    private static final int ORDER = 40;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            order = ORDER,
            description = "buildkit, docker (the Engine API), embedded (no engine), or auto: the first of them that"
                    + " answers. Default: MODUS_BACKEND, else auto.")
    private @Nullable String backend;

    @Option(
            names = "--builder",
            paramLabel = "BUILDER",
            order = ORDER,
            description = "A name from `docker buildx ls`, or a buildkitd at unix://, tcp://, ssh:// or"
                    + " docker-container://. Several share the answers. Default: BUILDKIT_HOST.")
    private List<String> addresses = new ArrayList<>();

    @Option(
            names = "--tlsdir",
            paramLabel = "DIR",
            order = ORDER,
            description = "For tcp:// builders: ca.pem, cert.pem and key.pem.")
    private @Nullable Path tlsDirectory;

    @Option(
            names = "--tlscacert",
            paramLabel = "FILE",
            order = ORDER,
            description = "The certificate authority to trust.")
    private @Nullable Path authority;

    @Option(names = "--tlscert", paramLabel = "FILE", order = ORDER, description = "Your certificate.")
    private @Nullable Path certificate;

    @Option(names = "--tlskey", paramLabel = "FILE", order = ORDER, description = "Its private key.")
    private @Nullable Path key;

    @Option(
            names = "--tlsservername",
            paramLabel = "NAME",
            order = ORDER,
            description = "The name in the builder's certificate.")
    private @Nullable String serverName;

    /** Checks the options now, and returns a supplier that connects later. */
    public Supplier<Builder> opener(Map<String, String> environment) {
        return opener(environment, false);
    }

    /** As {@link #opener(Map)}. A builder that is opened {@code lazily} connects only once there is something to build. */
    public Supplier<Builder> opener(Map<String, String> environment, boolean lazily) {
        String name = backend != null ? backend : environment.getOrDefault("MODUS_BACKEND", "");
        BackendChoice choice = backend == null && name.isEmpty()
                ? BackendChoice.AUTO
                : Values.parse(
                        command,
                        backend != null ? "--backend" : "MODUS_BACKEND",
                        name,
                        text -> Values.choice(text, BackendChoice.values()));
        List<BuilderAddress> builders = builders(environment.getOrDefault("BUILDKIT_HOST", ""));
        if (!builders.isEmpty() && choice != BackendChoice.AUTO && choice != BackendChoice.BUILDKIT) {
            throw wrong("--builder and its TLS options are for BuildKit, but the backend is " + choice);
        }
        return () -> lazily
                ? Builders.openLazily(choice, builders, environment)
                : Builders.open(choice, builders, environment);
    }

    private List<BuilderAddress> builders(String fromEnvironment) {
        TlsFiles tls = tls();
        List<String> all = tls != null && addresses.isEmpty() ? List.of(fromEnvironment) : addresses;
        if (tls != null && all.stream().noneMatch(BuilderFlags::isTcp)) {
            throw wrong("the TLS options need a --builder at tcp://; for Docker, set DOCKER_CERT_PATH");
        }
        return Values.parseEach(
                command, "--builder", all, address -> new BuilderAddress(address, isTcp(address) ? tls : null));
    }

    private @Nullable TlsFiles tls() {
        if (tlsDirectory == null && authority == null && certificate == null && key == null && serverName == null) {
            return null;
        }
        try {
            if (tlsDirectory == null) {
                return new TlsFiles(authority, certificate, key, serverName);
            }
            TlsFiles found = TlsFiles.in(tlsDirectory);
            if (authority != null || certificate != null || key != null) {
                throw wrong("--tlsdir takes the place of --tlscacert, --tlscert and --tlskey");
            } else if (found.authority() == null && found.certificate() == null) {
                throw wrong("--tlsdir: " + tlsDirectory + " has neither ca.pem nor cert.pem");
            }
            return new TlsFiles(found.authority(), found.certificate(), found.key(), serverName);
        } catch (IllegalArgumentException e) {
            throw wrong("TLS: " + e.getMessage());
        }
    }

    private static boolean isTcp(String address) {
        return address.startsWith("tcp://");
    }

    private ParameterException wrong(String message) {
        return new ParameterException(command.commandLine(), message);
    }
}
