package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpConnection;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.LoggedEnvironment;
import dev.modus.internal.transport.net.RequestLog;
import dev.modus.internal.util.Text;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A Docker engine, or one that speaks its API. It holds no connection: each request makes its own. A request waits as long
 * as the engine answers pings, so a slow one is never cut off and a frozen engine is noticed.
 */
public final class Engine {
    private static final String HOST_HEADER = "docker";
    private static final Duration PING_AFTER = Duration.ofSeconds(10);
    private static final IdleTimeout PING_TIMEOUT = IdleTimeout.of(Duration.ofSeconds(20));
    private static final int LARGEST_ANSWER = 1 << 28;

    private final EngineLocation location;
    private final Map<String, String> environment;
    private final Map<String, JsonNode> cachedAnswers = new ConcurrentHashMap<>();
    private volatile @Nullable String apiVersion;
    private volatile @Nullable String newestVersion;
    private volatile long frozenAt;
    private volatile boolean refusedGrpc;

    Engine(EngineLocation location, Map<String, String> environment) {
        this.location = location;
        this.environment = environment;
    }

    /** The engine that the {@code docker} command would use. This reads its config, and connects to nothing. */
    public static Engine find(Map<String, String> environment) {
        return new Engine(EngineLocation.find(environment), environment);
    }

    public String address() {
        return location.endpoint().address();
    }

    /** The setting that chose this engine; null when it is just the default socket. */
    public @Nullable String namedBy() {
        return location.namedBy();
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** Returns normally if the engine answers now, and otherwise throws the reason. */
    public void ping() throws IOException {
        // Cleaning up after a frozen engine takes many requests, and each would wait for it anew.
        if (frozenAt != 0 && System.nanoTime() - frozenAt < PING_AFTER.toNanos()) {
            throw new SocketTimeoutException("it has stopped answering");
        }
        try (HttpResponse response = exchange(HttpRequest.of("GET", "/_ping"), PING_TIMEOUT)) {
            if (!response.isSuccess()) {
                throw EngineError.of(response);
            }
            newestVersion = response.header("Api-Version");
        } catch (SocketTimeoutException e) {
            frozenAt = System.nanoTime();
            throw e;
        }
    }

    public boolean isAlive() {
        try {
            ping();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** The version of the API to speak, such as {@code 1.45}. */
    String apiVersion() {
        String known = apiVersion;
        if (known == null) {
            known = ApiVersion.negotiate(
                    environment,
                    this::newestVersion,
                    () -> getOnce("/version").path("MinAPIVersion").asText(""));
            apiVersion = known;
        }
        return known;
    }

    private String newestVersion() {
        try {
            if (newestVersion == null) {
                ping();
            }
        } catch (IOException e) {
            throw fault("agree on an API version", e);
        }
        String known = newestVersion;
        return known == null ? getOnce("/version").path("ApiVersion").asText("") : known;
    }

    /** Returns the engine's version and build time, which tell one build of Docker from another. */
    public String versionAndBuildTime() {
        JsonNode version = getOnce("/version");
        return version.path("Version").asText("null") + " "
                + version.path("BuildTime").asText("null");
    }

    /** Whether this is Podman, whose version lists itself as a component. */
    public boolean isPodman() {
        return getOnce("/version").path("Components").findValuesAsText("Name").contains("Podman Engine");
    }

    /** Whether the engine has the small init process that {@code docker run --init} puts before a command. */
    boolean hasInit() {
        return getOnce("/version").path("Components").findValuesAsText("Name").contains("docker-init");
    }

    /** Returns the platform that the engine runs natively. */
    public Platform platform() {
        JsonNode version = getOnce("/version");
        return Platform.of(version.path("Os").asText(), version.path("Arch").asText(), "");
    }

    /** Whether images are kept by containerd, which holds indexes and knows an image by its manifest's digest. */
    public boolean usesContainerdStore() {
        for (JsonNode pair : getOnce("/info").path("DriverStatus")) {
            if (pair.path(1).asText().startsWith("io.containerd.snapshotter")) {
                return true;
            }
        }
        return false;
    }

    /** Whether the details of an image tell which store it is in. That spares asking for the engine's, which is slow. */
    public boolean showsDescriptors() {
        return ApiVersion.showsDescriptors(newestVersion());
    }

    /** A connection to the engine's BuildKit, on which HTTP/2 starts at once. */
    public Socket grpc() throws IOException {
        try {
            return upgrade(HttpRequest.of("POST", "/grpc"), "h2c");
        } catch (EngineError e) {
            refusedGrpc = e.isRefusal();
            ping();
            if (!refusedGrpc || !ApiVersion.servesGrpcDirectly(String.valueOf(newestVersion))) {
                throw e;
            }
            return location.endpoint().grpc(whileAlive());
        }
    }

    /** Whether the engine declined the last request to switch to gRPC, as one without BuildKit does. */
    public boolean refusedGrpc() {
        return refusedGrpc;
    }

    /** A connection that the engine has agreed to switch to another protocol. */
    Socket upgrade(HttpRequest request, String protocol) throws IOException {
        Socket socket = location.endpoint().http(whileAlive());
        HttpRequest upgrade = request.header("Connection", "Upgrade").header("Upgrade", protocol);
        HttpResponse response =
                log().around(address(), request, () -> HttpConnection.handOver(socket, HOST_HEADER, upgrade));
        // Old engines and Podman start a container's streams with a plain 200.
        if (response.status() == 101 || (response.status() == 200 && protocol.equals("tcp"))) {
            return socket;
        }
        try (response) {
            throw EngineError.of(response);
        }
    }

    /** A request for a path of the agreed API version. */
    public HttpRequest request(String method, String path) {
        return HttpRequest.of(method, "/v" + apiVersion() + path);
    }

    /** Returns a timeout that keeps waiting for as long as the engine answers pings. */
    public IdleTimeout whileAlive() {
        return new IdleTimeout(PING_AFTER, this::isAlive);
    }

    /** Sends a request and returns the response, whatever its status. */
    public HttpResponse exchange(HttpRequest request, IdleTimeout idleTimeout) throws IOException {
        return log().around(
                        address(),
                        request,
                        () -> HttpConnection.exchange(
                                location.endpoint().http(idleTimeout), HOST_HEADER, request, null));
    }

    private RequestLog log() {
        return LoggedEnvironment.logOf(environment);
    }

    /** Sends a request and throws unless it succeeds. The caller reads and closes the response. */
    public HttpResponse requireSuccess(HttpRequest request, IdleTimeout idleTimeout) throws IOException {
        HttpResponse response = exchange(request, idleTimeout);
        if (response.isSuccess()) {
            return response;
        }
        try (response) {
            throw EngineError.of(response);
        }
    }

    /** Sends a request that must succeed, and returns its JSON. An empty body gives an empty object. */
    public JsonNode call(HttpRequest request) throws IOException {
        try (HttpResponse response = requireSuccess(request, whileAlive())) {
            byte[] body = response.bytes(LARGEST_ANSWER);
            return new String(body, UTF_8).isBlank() ? Json.object() : Json.parse(body, "the answer of " + address());
        }
    }

    /** Like {@link #call(HttpRequest)}, but reports a failure as "cannot {@code purpose}". */
    JsonNode call(String purpose, HttpRequest request) {
        try {
            return call(request);
        } catch (IOException e) {
            throw fault(purpose, e);
        }
    }

    private JsonNode getOnce(String path) {
        return cachedAnswers.computeIfAbsent(path, unused -> call("read " + path, HttpRequest.of("GET", path)));
    }

    /** Makes the error "cannot {@code purpose}: reason", which also names the engine. */
    public ModusException fault(String purpose, IOException cause) {
        return new ModusException(
                Diagnostic.error(null, "cannot " + purpose + ": " + Text.reason(cause))
                        .withNote("the engine is at " + address()),
                cause);
    }
}
