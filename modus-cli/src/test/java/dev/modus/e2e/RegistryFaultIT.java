package dev.modus.e2e;

import static dev.modus.e2e.RegistryRelay.ALWAYS;
import static dev.modus.e2e.RegistryRelay.CUT_SHORT;
import static dev.modus.e2e.RegistryRelay.ONE_WRONG_BYTE;
import static dev.modus.e2e.RegistryRelay.STALL;
import static dev.modus.e2e.RegistryRelay.status;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.e2e.RegistryRelay.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A real registry behind a relay that misbehaves, and a user who does not wait. */
class RegistryFaultIT {
    @AutoClose
    private final PrivateRegistry registry = new PrivateRegistry(PrivateRegistry.Access.TOKEN);

    @AutoClose
    private final RegistryRelay target = new RegistryRelay(registry.address());

    @AutoClose
    private final RegistryRelay source = new RegistryRelay(Engine.any().registry());

    private final Project project = Project.of(
                    "app :- from(\"%s/library/alpine\"), copy(\"a\", \"/\").".formatted(source.address()))
            .file("a", "A");
    private final Path outputs = project.outside("outputs");

    private Command push() {
        return project.build("app", "--push", "-t", target.address() + "/app:1")
                .env("DOCKER_CONFIG", PrivateRegistry.login(target.address()));
    }

    private Command export(String kind) {
        return project.build("app", "--output", kind + ":" + outputs.resolve("out"));
    }

    /** The request for the base's layer, as opposed to its config. */
    private static String getLayer() {
        String digest = Command.of("skopeo", "inspect", "--raw", "--tls-verify=false")
                .args("docker://" + Engine.any().base("alpine"))
                .succeeds()
                .json()
                .at("/layers/0/digest")
                .asText();
        return "GET .*/blobs/" + digest;
    }

    private List<Path> leftovers() throws IOException {
        try (Stream<Path> all = Files.walk(project.outside(""))) {
            return all.filter(path -> path.getFileName().toString().startsWith(".modus-tmp"))
                    .toList();
        }
    }

    @Test
    void passingFaultsAreRiddenOut() {
        source.spoil("GET .*/manifests/", 1, status(429, "Retry-After", "1")).spoil(getLayer(), 1, CUT_SHORT);
        target.spoil("HEAD ", 1, status(503))
                .spoil("POST ", 1, status(500))
                .spoil("PUT .*/blobs/", 1, status(502))
                .spoil("PUT .*/manifests/", 1, status(429));

        assertThat(push().succeeds().digests()).containsExactly(registry.digestOf("app", "1"));
        assertThat(registry.image("app:1").text("/a")).isEqualTo("A");
    }

    @Test
    void aTokenThatExpiresDuringAPushIsReplaced() {
        target.spoil(
                "PUT .*/manifests/",
                1,
                (relay, exchange) ->
                        RegistryRelay.reply(exchange, relay.forward(exchange, "Authorization", "Bearer expired")));

        assertThat(push().succeeds().digests()).containsExactly(registry.digestOf("app", "1"));
        assertThat(target.requests("PUT .*/manifests/"))
                .extracting(Request::authorization)
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(registry.tokens().issued()).isEqualTo(2);
    }

    @Test
    void aLoginGoesOnlyToItsOwnRegistry() {
        push().succeeds();
        assertThat(source.requests(""))
                .isNotEmpty()
                .extracting(Request::authorization)
                .containsOnlyNulls();

        try (RegistryRelay storage = new RegistryRelay(registry.address())) {
            target.spoil("GET .*/blobs/", ALWAYS, (relay, exchange) -> {
                var real = relay.forward(exchange);
                String path = exchange.getRequestURI().getPath();
                storage.spoil("GET " + path, 1, (unused, redirected) -> RegistryRelay.reply(redirected, real));
                status(307, "Location", "http://" + storage.address() + path + "?signed")
                        .inflict(relay, exchange);
            });
            Project.of("app :- from(\"%s/app:1\").".formatted(target.address()))
                    .build("app", "--output", "oci:" + outputs)
                    .env("DOCKER_CONFIG", PrivateRegistry.login(target.address()))
                    .succeeds();

            assertThat(target.requests("GET .*/blobs/"))
                    .extracting(Request::authorization)
                    .doesNotContainNull();
            assertThat(storage.requests("GET "))
                    .hasSize(3)
                    .extracting(Request::authorization)
                    .containsOnlyNulls();
        }
    }

    static Stream<Arguments> lastingFaults() {
        return Stream.of(
                Arguments.of("GET .*/manifests/", ONE_WRONG_BYTE, 1, "the manifest sha256:\\w+ has the wrong digest"),
                Arguments.of(
                        "GET .*/manifests/", status(429, "Retry-After", "3600"), 1, "429(?s:.*)try again in 3600 s"),
                Arguments.of(getLayer(), ONE_WRONG_BYTE, 1, "the content of sha256:\\w+ has the wrong digest"),
                Arguments.of(getLayer(), CUT_SHORT, 5, "after 5 attempts: the answer was cut short"),
                Arguments.of(getLayer(), STALL, 2, "stalled: no answer in 2 s(?s:.*)MODUS_REGISTRY_TIMEOUT"));
    }

    @ParameterizedTest(name = "{3}")
    @MethodSource("lastingFaults")
    void aLastingFaultEndsAPullWithItsCause(String request, RegistryRelay.Fault fault, int attempts, String message)
            throws IOException {
        source.spoil(request, ALWAYS, fault);

        Result result = export("oci")
                .env("MODUS_REGISTRY_TIMEOUT", fault.equals(STALL) ? 2 : 30)
                .fails();

        assertThat(result.err()).containsPattern(message).contains(source.address() + "/library/alpine");
        assertThat(source.requests(request)).hasSize(attempts);
        assertThat(outputs.resolve("out")).doesNotExist();
        assertThat(leftovers()).isEmpty();
        source.mend();
        export("oci").succeeds();
        assertThat(ImageContent.fromLayout(outputs.resolve("out"), "localhost/app:latest")
                        .files())
                .containsKey("/bin/sh");
    }

    @Test
    void aPushThatFailsSetsNoTag() {
        target.spoil("PUT .*/blobs/", ALWAYS, status(500));

        assertThat(push().fails().err())
                .contains("cannot push " + target.address() + "/app:1, after 5 attempts", "500");
        assertThat(target.requests("PUT .*/manifests/")).isEmpty();
    }

    @Test
    void anEngineIsNotLeftWaitingForAStalledRegistry() {
        Engine engine = Engine.any();
        source.spoil("(PATCH|PUT) ", ALWAYS, STALL);
        try (SocketRelay plain = SocketRelay.plainOnly(source.port());
                Socat bridge = Socat.into(engine, source.port(), plain.port())) {
            Command push = Project.of("app :- from(\"scratch\"), copy(\"a\", \"/\").")
                    .file("a", "port " + bridge.port())
                    .build("app", "--push", "-t", source.address() + "/stalled")
                    .on(engine);
            try (Running build = push.start()) {
                source.await("(PATCH|PUT) ");
                build.signal("INT").await().exits(130);
            }

            assertThat(push.env("MODUS_REGISTRY_TIMEOUT", 1).fails().err())
                    .contains("the registry stalled: no progress in 2 s");
            assertThat(source.requests("PUT .*/manifests/")).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"INT, 130", "KILL, 137"})
    void aPushThatIsStoppedSetsNoTag(String signal, int exit) throws IOException {
        target.spoil("PUT .*/blobs/", 1, STALL);
        try (Running build = push().start()) {
            target.await("PUT .*/blobs/");
            build.signal(signal).await().exits(exit);
        }

        assertThat(registry.digestOf("app", "1")).isNull();
        assertThat(push().succeeds().digests()).containsExactly(registry.digestOf("app", "1"));
        assertThat(leftovers()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"oci, INT, 130", "oci, KILL, 137", "tar, INT, 130", "files, KILL, 137"})
    void anExportThatIsStoppedLeavesNoOutput(String kind, String signal, int exit) throws IOException {
        // With nothing copied onto it, the base's layer is first read by the export.
        project.file("Modusfile", "app :- from(\"%s/library/alpine\").".formatted(source.address()));
        String layer = getLayer();
        source.spoil(layer, 1, STALL);
        try (Running build = export(kind).start()) {
            source.await(layer);
            assertThat(outputs).isNotEmptyDirectory();
            build.signal(signal).await().exits(exit);
        }

        assertThat(outputs.resolve("out")).doesNotExist();
        assertThat(leftovers().isEmpty()).as("cleaned up at once").isEqualTo(signal.equals("INT"));
        export(kind).succeeds();
        assertThat(leftovers()).isEmpty();
    }
}
