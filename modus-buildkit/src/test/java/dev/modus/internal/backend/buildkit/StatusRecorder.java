package dev.modus.internal.backend.buildkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.session.AuthService;
import dev.modus.internal.backend.buildkit.session.SecretsService;
import dev.modus.internal.backend.buildkit.session.Session;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveRequest;
import dev.modus.internal.backend.buildkit.wire.ControlApi.StatusRequest;
import dev.modus.internal.backend.buildkit.wire.ControlApi.StatusResponse;
import dev.modus.internal.backend.buildkit.wire.ControlGrpc;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.ServerServiceDefinition;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rewrites the recordings of {@link StatusReaderTest}, which says how to run it. */
@EnabledIfEnvironmentVariable(named = "MODUS_RECORD", matches = "true")
class StatusRecorder {
    private static final Path RESOURCES = Path.of("src/test/resources/dev/modus/internal/backend/buildkit");

    private Map<String, String> environment;
    private String registry;

    @ParameterizedTest
    @ValueSource(strings = {"docker20", "docker26"})
    void record(String engine, @TempDir Path scratch) throws IOException, InterruptedException {
        String variable = "MODUS_TEST_" + engine.toUpperCase(Locale.ROOT);
        Path dir = Path.of(Objects.requireNonNull(System.getenv(variable), variable));
        environment = Map.of("DOCKER_HOST", "unix://" + dir + "/docker.sock", "DOCKER_CONFIG", dir + "/client");
        registry = Files.readString(dir.resolve("registry.yml")).replaceFirst("(?s).*addr: \"(.*?)\".*", "$1");
        pushNewImage(dir.resolve("bin/docker"), scratch);

        StringBuilder text = new StringBuilder();
        try (BuildKitConnection connection =
                new BuildKitConnection(engine, Engine.find(environment).grpc())) {
            for (StatusScenario scenario : StatusScenario.values()) {
                text.append("== " + scenario + "\n").append(StatusText.format(build(connection.channel(), scenario)));
            }
        }
        Files.writeString(
                RESOURCES.resolve(engine + ".status"),
                text.toString().replace(registry, StatusScenario.REGISTRY).replace(dir + "/data", "/var/lib/docker"));
    }

    /** Leaves an image with two random layers in the registry only, so that the engine has to pull it. */
    private void pushNewImage(Path docker, Path scratch) throws IOException, InterruptedException {
        ProcessBuilder shell = new ProcessBuilder("sh", "-ec", """
                head -c 100000 /dev/urandom >a
                head -c 200000 /dev/urandom >b
                container=$("$0" create "$(tar c a | "$0" import -)" none)
                "$0" cp b "$container:/b"
                "$0" commit "$container" "$1"
                "$0" rm "$container"
                "$0" push "$1"
                "$0" rmi "$1"
                """, docker.toString(), registry + "/status-base");
        shell.environment().putAll(environment);
        assertThat(shell.directory(scratch.toFile()).inheritIO().start().waitFor())
                .isZero();
    }

    private List<StatusResponse> build(Channel channel, StatusScenario scenario) throws InterruptedException {
        String id = SolveJob.newId();
        List<ServerServiceDefinition> services = List.of(
                new AuthService(
                                environment,
                                BuildRequest.of(Path.of("."), List.<Plan>of()).request())
                        .bindService(),
                new SecretsService(StatusScenario.SECRETS).bindService());
        Session session = new Session(channel, id, id, services);
        try (session;
                SolveJob job = new SolveJob(
                        channel, SolveRequest.newBuilder().setSession(id).build())) {
            Context.CancellableContext building = Context.current().withCancellation();
            job.begin(Gateway::capabilities);
            CompletableFuture<List<StatusResponse>> responses =
                    CompletableFuture.supplyAsync(() -> follow(channel, job, scenario, building));
            LlbGraph graph = new LlbGraph(scenario != StatusScenario.CACHED);
            LlbOutput files = scenario.compile(
                    graph,
                    Platform.host(),
                    reference -> job.gateway()
                            .resolve(
                                    reference.replace(StatusScenario.REGISTRY, registry),
                                    Platform.host(),
                                    false,
                                    false));
            try (building) {
                building.run(() -> job.gateway().build(graph.definition(files), cacheImports(scenario)));
                if (scenario == StatusScenario.PULL) {
                    // Newer engines pull the layers only when something reads them.
                    job.gateway().read(job.gateway().declare(graph.reference(files), List.of()), "/a");
                }
                job.finish(gateway -> Result.getDefaultInstance());
            } catch (StatusRuntimeException e) {
                // Many scenarios are meant to fail. The stream ends when the job does.
                job.gateway().fail("recorded");
            }
            return responses.join();
        }
    }

    private List<CacheOptionsEntry> cacheImports(StatusScenario scenario) {
        CacheOptionsEntry missing = CacheOptionsEntry.newBuilder()
                .setType("registry")
                .putAttrs("ref", registry + "/no-cache:latest")
                .build();
        return scenario == StatusScenario.MISSING_CACHE ? List.of(missing) : List.of();
    }

    private static List<StatusResponse> follow(
            Channel channel, SolveJob job, StatusScenario scenario, Context.CancellableContext building) {
        List<StatusResponse> responses = new ArrayList<>();
        Iterator<StatusResponse> stream = ControlGrpc.newBlockingStub(channel)
                .status(StatusRequest.newBuilder().setRef(job.id()).build());
        stream.forEachRemaining(response -> {
            responses.add(response);
            if (scenario == StatusScenario.CANCELLED && response.getLogsCount() > 0) {
                building.close();
            }
        });
        return responses;
    }
}
