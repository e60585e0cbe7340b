package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.Retries;
import dev.modus.internal.transport.net.Sockets;
import dev.modus.internal.util.Text;
import dev.modus.source.ModusException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The containers of an engine, and the processes in them. */
public final class EngineContainers {
    /** A command with its environment, working directory and user. */
    public record Invocation(List<String> command, List<String> environment, String workdir, String user) {
        /** The fields that a container's config and that of an exec have in common. */
        public ObjectNode toJson() {
            ObjectNode json = attached(false).put("WorkingDir", workdir).put("User", user);
            return json.set("Env", Json.array(environment));
        }
    }

    /** Takes what a process prints: stream 1 is its standard output, and 2 its standard error. */
    public interface Output {
        void write(int stream, byte[] chunk) throws IOException;
    }

    private static final long EXIT_POLL_MILLIS = 20;
    private static final String JSON = "application/json";

    private final Engine engine;

    public EngineContainers(Engine engine) {
        this.engine = engine;
    }

    /** Starts a container with no input, follows its main process to the end, and gives the exit code. */
    public int run(String name, Output output) throws InterruptedException {
        try {
            return attachAndStart(name, null, output);
        } catch (IOException e) {
            throw fault("start a container", e);
        }
    }

    /**
     * Starts a container with no input, and returns once {@code isReady} has accepted a chunk of its output. Gives false if
     * it ends before that. The engine's refusal to start it counts as output.
     */
    public boolean startAndAwait(String name, Predicate<byte[]> isReady) throws InterruptedException {
        try (Socket streams = engine.upgrade(attachRequest(name, false), "tcp")) {
            try {
                engine.call(startRequest(name));
            } catch (EngineError e) {
                boolean unused = isReady.test(Text.reason(e).getBytes(UTF_8));
                return false;
            }
            InputStream frames = streams.getInputStream();
            for (OutputFrame frame = OutputFrame.read(frames); frame != null; frame = OutputFrame.read(frames)) {
                if (isReady.test(frame.bytes())) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw fault("start a container", e);
        }
    }

    int attachAndStart(String name, @Nullable InputStream stdin, Output output) throws IOException {
        try (Socket streams = engine.upgrade(attachRequest(name, stdin != null), "tcp")) {
            engine.call(startRequest(name));
            if (stdin != null) {
                Sockets.pumpInBackground(stdin, Sockets.halfClosing(streams));
            }
            OutputFrame.readAll(streams.getInputStream(), output);
        }
        return awaitExit(name);
    }

    int awaitExit(String name) throws IOException {
        return engine.call(post("/containers/" + name + "/wait"))
                .path("StatusCode")
                .asInt();
    }

    void stopAndRemove(String name) {
        try {
            // A process that handles SIGTERM gets one second. The status is ignored, since it may have ended already.
            engine.exchange(stopRequest(name, 1), engine.whileAlive()).close();
            remove(name);
        } catch (IOException | ModusException e) {
            // The container was never made, or the engine is gone. The error that led here says which.
        }
    }

    /** Creates a container. The config is the body of the API's request. */
    public void create(String name, ObjectNode config) {
        engine.call("create a container", createRequest(name, config));
    }

    /** Looks up a container. The result is empty if the engine has none of that name. */
    public Optional<ContainerDetails> inspect(String name) {
        try {
            return Optional.of(
                    ContainerDetails.parse(engine.call(engine.request("GET", "/containers/" + name + "/json"))));
        } catch (IOException e) {
            if (e instanceof EngineError refusal && refusal.isNotFound()) {
                return Optional.empty();
            }
            throw engine.fault("inspect a container", e);
        }
    }

    /** Lists the containers whose names start with a prefix, running or not, with the times of their creation. */
    public Map<String, Instant> list(String prefix) {
        ObjectNode filters = Json.object().set("name", Json.array(List.of(prefix)));
        HttpRequest request = engine.request("GET", "/containers/json?all=1")
                .query("filters", new String(Json.bytes(filters), UTF_8));
        Map<String, Instant> found = new HashMap<>();
        for (JsonNode container : engine.call("list containers", request)) {
            String name = container.path("Names").path(0).asText().replaceFirst("^/", "");
            if (name.startsWith(prefix)) {
                found.put(name, Instant.ofEpochSecond(container.path("Created").asLong()));
            }
        }
        return found;
    }

    /** Makes an image of a container's files and settings, with some labels replaced, and gives its id. */
    public String commit(String name, Map<String, String> labels) {
        ObjectNode config = Json.object();
        labels.forEach(config.putObject("Labels")::put);
        HttpRequest request = post("/commit").query("container", name).body(JSON, Json.bytes(config));
        try {
            return new Retries(EngineWordings::isLostLease)
                    .run(() -> engine.call(request))
                    .path("Id")
                    .asText();
        } catch (IOException e) {
            throw engine.fault("commit a container", e);
        }
    }

    public void start(String name) {
        engine.call("start a container", startRequest(name));
    }

    /** Stops a container at once, unless it has ended. */
    public void stop(String name) {
        try {
            engine.call(stopRequest(name, 0));
        } catch (IOException e) {
            if (!(e instanceof EngineError refusal && refusal.isNotModified())) {
                throw engine.fault("stop a container", e);
            }
        }
    }

    /** Removes a container and its anonymous volumes, even if it is running. */
    public void remove(String name) {
        engine.call("remove a container", engine.request("DELETE", "/containers/" + name + "?force=1&v=1"));
    }

    HttpRequest createRequest(String name, ObjectNode config) {
        return post("/containers/create").query("name", name).body(JSON, Json.bytes(config));
    }

    HttpRequest attachRequest(String name, boolean stdin) {
        return post("/containers/" + name + "/attach?stream=1&stdout=1&stderr=1")
                .query("stdin", stdin ? "1" : "0");
    }

    HttpRequest startRequest(String name) {
        return post("/containers/" + name + "/start");
    }

    private HttpRequest stopRequest(String name, int graceSeconds) {
        return post("/containers/" + name + "/stop?t=" + graceSeconds);
    }

    /** Runs a process with no input in a running container, to its end, and gives its exit code. */
    public int exec(String container, Invocation process, Output output) throws InterruptedException {
        try {
            String id = createExec(container, process.command(), process.toJson());
            try (Socket streams = startExec(id)) {
                OutputFrame.readAll(streams.getInputStream(), output);
            }
            // A process may close its output and keep running, so we poll until it has ended.
            while (true) {
                JsonNode state = engine.call(engine.request("GET", "/exec/" + id + "/json"));
                if (!state.path("Running").asBoolean()) {
                    return state.path("ExitCode").asInt(-1);
                }
                Thread.sleep(EXIT_POLL_MILLIS);
            }
        } catch (IOException e) {
            throw fault("run a command", e);
        }
    }

    /** The standard input and output of a new process in a running container, as a socket. */
    Socket exec(String container, List<String> command, IdleTimeout idleTimeout) throws IOException {
        engine.ping();
        Socket streams = startExec(createExec(container, command, attached(true)));
        Sockets.PeerOutput peerOutput = out -> {
            ByteArrayOutputStream stderr = new ByteArrayOutputStream();
            OutputFrame.readAll(streams.getInputStream(), into(out, stderr));
            if (stderr.size() > 0) {
                throw new IOException(stderr.toString(UTF_8).strip());
            }
        };
        return Sockets.relayed(peerOutput, Sockets.halfClosing(streams), streams, idleTimeout);
    }

    String createExec(String container, List<String> command, ObjectNode config) throws IOException {
        config.set("Cmd", Json.array(command));
        return engine.call(post("/containers/" + container + "/exec").body(JSON, Json.bytes(config)))
                .path("Id")
                .asText();
    }

    private Socket startExec(String id) throws IOException {
        return engine.upgrade(post("/exec/" + id + "/start").body(JSON, Json.bytes(Json.object())), "tcp");
    }

    /** An interrupt reaches a thread that waits on a socket as an I/O error. */
    ModusException fault(String purpose, IOException cause) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return engine.fault(purpose, cause);
    }

    static Output into(OutputStream stdout, OutputStream stderr) {
        return (stream, chunk) -> {
            OutputStream out = stream == 1 ? stdout : stderr;
            out.write(chunk);
            out.flush();
        };
    }

    private HttpRequest post(String path) {
        return engine.request("POST", path);
    }

    static ObjectNode attached(boolean stdin) {
        return Json.object().put("AttachStdin", stdin).put("AttachStdout", true).put("AttachStderr", true);
    }
}
