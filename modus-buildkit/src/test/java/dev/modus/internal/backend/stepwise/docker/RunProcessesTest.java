package dev.modus.internal.backend.stepwise.docker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.modus.Program;
import dev.modus.build.BuildRequest;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A container that ends at once races with the requests to it. A server plays the engine, to choose who wins. */
class RunProcessesTest {
    /** What becomes of one exec. */
    private enum Fate {
        REFUSED,
        VANISHES,
        KILLED,
        NOT_STARTED,
        SUCCEEDS,
        FAILS,
        PRINTS_FILES,
        ANSWERS
    }

    @TempDir
    Path home;

    private final Queue<Fate> fates = new ArrayDeque<>();
    private HttpServer server;
    private Fate current;
    private int containerExit;
    private int inspections;

    /** Does a run whose execs have these fates. Any later one is refused. */
    private void run(String script, int exitCode) throws IOException, InterruptedException {
        Arrays.stream(script.split(" ")).map(Fate::valueOf).forEach(fates::add);
        containerExit = exitCode;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        Engine engine = Engine.find(Map.of(
                "DOCKER_HOST", "tcp://127.0.0.1:" + server.getAddress().getPort(), "DOCKER_CONFIG", home.toString()));
        Plan plan =
                Program.parse("app :- from(\"base\"), run(\"a\").").query("app").plan();
        List<Run> runs = plan.images().get(0).step().runs();
        SnapshotImage image =
                new SnapshotImage(ImageConfig.scratch(plan.platform()), new Snapshot("base", List.of(), Instant.EPOCH));
        BuildRequest request = BuildRequest.of(home, plan).request();
        try (EngineClient docker = new EngineClient(engine)) {
            new RunProcesses(docker, request, image, runs, new RunShell("/bin/sh"), Json.object(), Map.of())
                    .run(image.config().resolve(runs.get(0)), false, (stream, chunk) -> {});
        }
    }

    private void answer(HttpExchange exchange) throws IOException {
        exchange.getRequestBody().readAllBytes();
        String path = exchange.getRequestURI().getPath();
        if (path.endsWith("/exec")) {
            current = Objects.requireNonNullElse(fates.poll(), Fate.REFUSED);
            send(exchange, current == Fate.REFUSED ? 409 : 201, "{\"Id\": \"process\"}");
        } else if (path.endsWith("/exec/process/start")) {
            send(exchange, 200, current == Fate.PRINTS_FILES ? "\1\0\0\0\0\0\0\3\0\0\0" : "");
        } else if (path.endsWith("/exec/process/json")) {
            int code = Map.of(Fate.KILLED, 137, Fate.NOT_STARTED, 126, Fate.FAILS, 1, Fate.ANSWERS, 42)
                    .getOrDefault(current, 0);
            send(exchange, current == Fate.VANISHES ? 404 : 200, "{\"ExitCode\": " + code + "}");
        } else if (path.endsWith("/json")) {
            // As on a real engine, the state lags behind.
            boolean running = ++inspections < 3;
            send(exchange, 200, "{\"State\": {\"Running\": " + running + ", \"ExitCode\": " + containerExit + "}}");
        } else {
            send(exchange, 200, "{}");
        }
    }

    private static void send(HttpExchange exchange, int status, String body) throws IOException {
        exchange.getResponseHeaders().add("Connection", "close");
        exchange.getResponseHeaders().add("Api-Version", "1.45");
        exchange.sendResponseHeaders(status, body.isEmpty() ? -1 : body.length());
        exchange.getResponseBody().write(body.getBytes(UTF_8));
        exchange.close();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REFUSED",
                "VANISHES",
                "KILLED",
                "NOT_STARTED",
                "SUCCEEDS",
                "SUCCEEDS SUCCEEDS",
                "SUCCEEDS KILLED",
                "PRINTS_FILES REFUSED",
                "PRINTS_FILES VANISHES",
                "PRINTS_FILES KILLED",
                "PRINTS_FILES NOT_STARTED",
                "PRINTS_FILES SUCCEEDS REFUSED",
                "PRINTS_FILES SUCCEEDS KILLED"
            })
    void aShellThatEndsIsFoundOutHoweverTheRaceGoes(String script) {
        assertThatThrownBy(() -> run(script, 0)).isInstanceOf(NoPosixShell.class);
    }

    @ParameterizedTest
    @CsvSource({
        "PRINTS_FILES FAILS ANSWERS, 0, exit code 1",
        "PRINTS_FILES KILLED ANSWERS, 0, exit code 137",
        "PRINTS_FILES KILLED, 137, exit code 137",
        "VANISHES ANSWERS, 0, cannot run a command"
    })
    void otherFailuresAreReportedAsTheyAre(String script, int containerExit, String message) {
        assertThatThrownBy(() -> run(script, containerExit))
                .isNotInstanceOf(NoPosixShell.class)
                .hasMessageContaining(message);
    }

    @Test
    void aShellWithoutPrintfIsStillUsed() throws Exception {
        run("FAILS ANSWERS SUCCEEDS FAILS", 0);

        assertThat(fates).isEmpty();
    }
}
