package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import dev.modus.internal.image.oci.Digest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Downloads and checkouts from a server that fails, for a while or for good. */
class RemoteFaultsIT {
    private static final HttpHandler BUSY = exchange -> WebServer.send(exchange, 503, new byte[] {'!'});
    private static final HttpHandler CUT = exchange -> {
        exchange.sendResponseHeaders(200, 100);
        exchange.getResponseBody().write(new byte[10]);
        exchange.getResponseBody().flush();
        throw new IOException("the server closes the connection of a handler that fails");
    };

    private final String unique = UUID.randomUUID().toString();

    @ParameterizedTest
    @CsvSource({"buildkit, DOCKER20", "buildkit, NEWEST", "docker, NEWEST"})
    void aPassingFaultIsRetriedAndNoStepRunsTwiceOrShowsTheLogin(String backend, Flavour flavour) {
        Engine engine = Engine.of(flavour);
        try (WebServer web = new WebServer().into(engine).protect("/", "user", "hunter2")) {
            web.file("/cut", unique).failing("/cut", 1, CUT);
            web.file("/pinned", unique).failing("/pinned", 1, BUSY);
            new GitRepository(web, "/app.git").shell("printf " + unique + " >version; commit one");
            web.failing("/app.git/", 1, BUSY);
            String address = "http://user:hunter2@" + web.address();
            Project project = Project.of("""
                    stamped :- from("busybox"), run("cat /proc/sys/kernel/random/uuid >/stamp # WEB UNIQUE").
                    app("plain") :- stamped.
                    app("WEB") :- stamped, download("WEB/cut")::copy("/", "/"), download("WEB/pinned", "SUM")::copy("/", "/"),
                        dockerfile(".")::copy("/", "/").
                    """.replace("WEB", address).replace("UNIQUE", unique).replace(
                            "SUM",
                            Digest.of(unique.getBytes(StandardCharsets.UTF_8)).toString()))
                    .file("Dockerfile", "FROM scratch\nADD " + address + "/app.git#main /src\n");

            Result result = project.build("app(X)", "--backend", backend, "--no-cache", "--debug")
                    .on(engine)
                    .succeeds();

            ImageContent fetched = engine.image(result.digests().get(0));
            assertThat(List.of("/cut", "/pinned", "/src/version"))
                    .map(fetched::text)
                    .containsOnly(unique);
            assertThat(fetched.text("/stamp"))
                    .isEqualTo(engine.image(result.digests().get(1)).text("/stamp"));
            assertThat(result.out() + result.err() + fetched.json()).doesNotContain("hunter2");
        }
    }

    /** {@link BuildKitSourcesIT} has the same faults on BuildKit. */
    @Test
    void aLastingFaultNamesItsStepAndCauseOnTheEngineApi() {
        try (WebServer web = new WebServer().file("/file", unique).handle("/cut", CUT)) {
            new GitRepository(web, "/app.git").shell("echo one >version; commit one");
            Project project = Project.of("""
                    app("missing") :- download("WEB/missing").
                    app("wrong") :- download("WEB/file", "sha256:ZEROS").
                    app("cut") :- download("WEB/cut").
                    app("ref") :- git("WEB/app.git", "nowhere").
                    """.replace("WEB", web.url("")).replace("ZEROS", "0".repeat(64)));

            Result result = project.build("app(X)", "--backend", "docker", "--keep-going")
                    .on(Engine.any())
                    .fails();

            assertThat(result.err())
                    .containsPattern("Modusfile:1:.*404")
                    .containsPattern("Modusfile:2:.*checksum")
                    .containsPattern("Modusfile:3:.*after 5 attempts")
                    .containsPattern("Modusfile:4:.*no branch or tag \"nowhere\"");
            assertThat(web.requests("/missing")).isOne();
        }
    }
}
