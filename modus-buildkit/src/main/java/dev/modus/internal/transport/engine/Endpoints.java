package dev.modus.internal.transport.engine;

import dev.modus.build.BuilderAddress;
import dev.modus.build.TlsFiles;
import dev.modus.internal.transport.net.LoggedEnvironment;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.Sockets;
import dev.modus.internal.transport.net.Tls;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the addresses of Docker engines and of standalone BuildKit daemons. Nothing is connected to yet. */
public final class Endpoints {
    private Endpoints() {}

    /** The gRPC port of a buildkitd. */
    public static Endpoint buildkitd(BuilderAddress builder, Map<String, String> environment) {
        String address = builder.address();
        TlsFiles files = builder.tls();
        return switch (scheme(address)) {
            case "unix" -> unix(address);
            case "tcp" -> tcp(address, 0, files == null ? null : new Tls(files, Tls.Trust.AUTHORITY));
            case "ssh" -> ssh(address, environment, socket -> "buildctl" + option("--addr", socket) + " dial-stdio");
            default -> container(address, environment);
        };
    }

    /** The API of a Docker engine. {@code files} count only for TCP. */
    static Endpoint docker(String address, @Nullable TlsFiles files, Tls.Trust trust, Map<String, String> environment) {
        return switch (scheme(address)) {
            case "unix" -> unix(address);
            case "tcp", "" -> tcp(address, files == null ? 2375 : 2376, files == null ? null : new Tls(files, trust));
            case "ssh" ->
                ssh(address, environment, socket -> "docker" + option("--host", socket) + " system dial-stdio");
            default -> throw malformed(address, "unix://PATH, tcp://HOST:PORT or ssh://[USER@]HOST");
        };
    }

    private static String scheme(String address) {
        return address.substring(0, Math.max(0, address.indexOf("://")));
    }

    private static String rest(String address) {
        return address.contains("://") ? address.substring(address.indexOf("://") + 3) : address;
    }

    private static Endpoint unix(String address) {
        return new Endpoint(address, (idleTimeout, protocol) -> Sockets.unix(Path.of(rest(address)), idleTimeout));
    }

    private static Endpoint tcp(String address, int defaultPort, @Nullable Tls tls) {
        String authority = rest(address).replaceFirst("/$", "").replaceFirst("^(?=:|$)", "localhost");
        try {
            Origin origin = Origin.of(tls != null, authority, defaultPort);
            return new Endpoint(address, (idleTimeout, protocol) -> {
                Socket plain = Sockets.tcp(origin.host(), origin.port(), idleTimeout);
                return tls == null ? plain : tls.secure(plain, origin.host(), origin.port(), protocol);
            });
        } catch (ProtocolException e) {
            throw malformed(address, "tcp://HOST:PORT");
        }
    }

    /** {@code remoteCommand} makes the shell command for the far side from the socket's path, which may be empty. */
    private static Endpoint ssh(String address, Map<String, String> environment, UnaryOperator<String> remoteCommand) {
        Matcher parts = Pattern.compile("(?:([^:/]+)@)?(?:\\[([\\p{XDigit}:.]+)]|(\\w[\\w.-]*))(?::(\\d{1,5}))?(/.*)?")
                .matcher(rest(address));
        if (!parts.matches()) {
            throw malformed(
                    address.replaceFirst("(//[^:/@]*):.*@", "$1:****@"),
                    "ssh://[USER@]HOST[:PORT][/SOCKET], with no password");
        }
        List<String> command = new ArrayList<>(List.of("ssh", "-T", "-o", "ConnectTimeout=30"));
        if (parts.group(1) != null) {
            command.addAll(List.of("-l", parts.group(1)));
        }
        if (parts.group(4) != null) {
            command.addAll(List.of("-p", parts.group(4)));
        }
        command.addAll(List.of(
                "--",
                parts.group(2) == null ? parts.group(3) : parts.group(2),
                remoteCommand.apply(parts.group(5) == null ? "" : parts.group(5))));
        return new Endpoint(address, (idleTimeout, protocol) -> Sockets.command(command, environment, idleTimeout));
    }

    private static String option(String name, String socket) {
        return socket.length() <= 1 ? "" : " " + Text.shellQuote(name + "=unix://" + socket);
    }

    private static Endpoint container(String address, Map<String, String> environment) {
        Matcher parts =
                Pattern.compile("(\\w[\\w.-]*)/?(?:\\?context=([\\w.+-]+))?").matcher(rest(address));
        if (!parts.matches()) {
            throw malformed(address, "docker-container://NAME[?context=CONTEXT]");
        }
        Map<String, String> chosen = new HashMap<>(environment);
        if (parts.group(2) != null) {
            chosen.remove("DOCKER_HOST");
            chosen.put("DOCKER_CONTEXT", parts.group(2));
        }
        EngineContainers containers =
                new EngineContainers(Engine.find(new LoggedEnvironment(chosen, LoggedEnvironment.logOf(environment))));
        return inContainer(address, parts.group(1), containers);
    }

    static Endpoint inContainer(String address, String container, EngineContainers containers) {
        return new Endpoint(
                address,
                (idleTimeout, protocol) -> containers.exec(container, List.of("buildctl", "dial-stdio"), idleTimeout));
    }

    private static ModusException malformed(String address, String form) {
        return new ModusException(
                Diagnostic.error(null, Text.quote(address) + " is not an address that Modus can reach")
                        .withHelp("write it as " + form));
    }
}
