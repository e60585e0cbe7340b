package dev.modus.e2e;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Carries connections from one place to another. */
record Socat(List<Running> processes, int port) implements AutoCloseable {
    /** A TLS port in front of a socat address, which admits only clients of {@link Certificates}. */
    static Socat mutualTls(String to) {
        String listen = "OPENSSL-LISTEN:0,bind=127.0.0.1,fork,verify=1,cert=%s,key=%s,cafile=%s"
                .formatted(
                        Certificates.file("server.pem"), Certificates.file("server.key"), Certificates.file("ca.pem"));
        Running process = start(Command.of(), listen, to);
        String port = Pattern.compile("listening on \\S+ 127\\.0\\.0\\.1:(\\d+)")
                .matcher(process.soFar().err())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        return new Socat(List.of(process), Integer.parseInt(port));
    }

    /** A Unix socket in front of a loopback port. */
    static Socat unix(Path socket, int port) {
        return new Socat(
                List.of(start(Command.of(), "UNIX-LISTEN:" + socket + ",fork", "TCP:127.0.0.1:" + port + ",nodelay")),
                port);
    }

    /** Makes a loopback port of this machine answer in an engine's network too. */
    static Socat into(Engine engine, int port) {
        return into(engine, port, port);
    }

    /** Leads a port of an engine's network to a loopback port of this machine. */
    static Socat into(Engine engine, int port, int to) {
        Path socket = Io.tempDir().resolve("bridge");
        Running outside = unix(socket, to).processes.get(0);
        Running inside = start(
                Command.of("nsenter", "--net=/proc/" + engine.pid() + "/ns/net"),
                "TCP-LISTEN:" + port + ",bind=127.0.0.1,reuseaddr,nodelay,fork",
                "UNIX-CONNECT:" + socket);
        return new Socat(List.of(inside, outside), port);
    }

    private static Running start(Command wrapper, String from, String to) {
        return wrapper.args("socat", "-d", "-d", "-t", "60", from, to).start().awaitOutput("listening on");
    }

    @Override
    public void close() {
        processes.forEach(Running::close);
    }
}
