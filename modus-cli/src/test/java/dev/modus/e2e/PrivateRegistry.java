package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** A real {@code docker-registry} on a loopback port, with a login. */
final class PrivateRegistry implements AutoCloseable {
    enum Access {
        BASIC,
        TOKEN,
        /** No login, but TLS with a client certificate. */
        MUTUAL_TLS
    }

    static final String PASSWORD = "pass-word-4711";
    static final String AUTH = Base64.getEncoder().encodeToString(("user:" + PASSWORD).getBytes(UTF_8));

    private final Path dir = Io.tempDir();
    private final TokenService tokens = new TokenService();
    private final List<Socat> bridges = new ArrayList<>();
    private final Running process;
    private final int port;

    PrivateRegistry(Access access) {
        Command.of("htpasswd", "-cbB", "-C", "4", dir.resolve("htpasswd"), "user", PASSWORD)
                .succeeds();
        String settings = switch (access) {
            case BASIC -> "auth: {htpasswd: {realm: tests, path: %s/htpasswd}}".formatted(dir);
            case TOKEN ->
                "auth: {token: {realm: 'http://127.0.0.1:%d/token', service: registry, issuer: tests, rootcertbundle: %s}}"
                        .formatted(tokens.port(), Certificates.file("ca.pem"));
            case MUTUAL_TLS ->
                "  tls: {certificate: %1$s/server.pem, key: %1$s/server.key, clientcas: [%1$s/ca.pem]}"
                        .formatted(Certificates.DIR);
        };
        Path config = Io.get(() -> Files.writeString(dir.resolve("registry.yml"), """
                version: 0.1
                storage: {filesystem: {rootdirectory: %s}}
                http:
                  addr: 127.0.0.1:0
                %s
                """.formatted(dir, settings)));
        process = Command.of(Engine.any().dir().resolve("bin/docker-registry"), "serve", config)
                .start()
                .awaitOutput("listening on");
        port = Integer.parseInt(Pattern.compile("listening on 127\\.0\\.0\\.1:(\\d+)")
                .matcher(process.soFar().err())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    int port() {
        return port;
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    TokenService tokens() {
        return tokens;
    }

    /** Lets an engine, which has a network of its own, reach the registry at the same address. */
    PrivateRegistry reachableFrom(Engine engine) {
        bridges.add(Socat.into(engine, port));
        bridges.add(Socat.into(engine, tokens.port()));
        return this;
    }

    /** A {@code DOCKER_CONFIG} with the right login for an address. */
    static Path login(String address) {
        return config("{\"auths\": {\"%s\": {\"auth\": \"%s\"}}}".formatted(address, AUTH));
    }

    static Path config(String json) {
        return Io.get(() -> Files.writeString(Io.tempDir().resolve("config.json"), json))
                .getParent();
    }

    /** The digest that a tag has, read from the registry's disk; null if there is no such tag. */
    String digestOf(String repository, String tag) {
        Path link = dir.resolve(
                "docker/registry/v2/repositories/%s/_manifests/tags/%s/current/link".formatted(repository, tag));
        return Files.exists(link) ? Io.get(() -> Files.readString(link)) : null;
    }

    /** The manifest or index with that name, as skopeo sees it. */
    JsonNode document(String name) {
        return skopeo("inspect", "--raw", "--tls-verify=false", "--creds", "user:" + PASSWORD, url(name))
                .json();
    }

    /** The image with that name, as skopeo pulls it. */
    ImageContent image(String name, String... options) {
        Path layout = Io.tempDir();
        skopeo(
                "copy",
                List.of(options),
                "--src-tls-verify=false",
                "--src-creds",
                "user:" + PASSWORD,
                url(name),
                "oci:" + layout + ":it");
        return ImageContent.fromLayout(layout, "it");
    }

    private String url(String name) {
        return "docker://" + address() + "/" + name;
    }

    private static Result skopeo(Object... args) {
        return Command.of("skopeo", "--insecure-policy").args(args).succeeds();
    }

    @Override
    public void close() {
        bridges.forEach(Socat::close);
        process.close();
        tokens.close();
    }
}
