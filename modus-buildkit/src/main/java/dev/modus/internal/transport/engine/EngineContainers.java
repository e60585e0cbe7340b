package dev.modus.internal.transport.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.IdleTimeout;
import dev.modus.internal.transport.net.Sockets;
import dev.modus.source.ModusException;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Runs processes in containers, with their standard streams attached. */
public final class EngineContainers {
    private static final String JSON = "application/json";
    private static final int FRAME_HEADER = 8;

    private final Engine engine;

    public EngineContainers(Engine engine) {
        this.engine = engine;
    }

    /**
     * Does what {@code docker run --rm -i} does, and gives the exit code. The container is gone when this returns,
     * however it returns.
     *
     * @param args in place of the image's command; none to keep it
     * @param stdin null for no input; otherwise read on another thread, and closed at its end
     */
    public int run(
            String image, List<String> args, @Nullable InputStream stdin, OutputStream stdout, OutputStream stderr)
            throws InterruptedException {
        // We choose the name, so that we can remove the container even if the response to its creation is lost.
        String name =
                "modus-run-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
        ObjectNode config = attached(stdin != null)
                .put("Image", image)
                .put("OpenStdin", stdin != null)
                .put("StdinOnce", stdin != null);
        if (!args.isEmpty()) {
            config.set("Cmd", Json.array(args));
        }
        try {
            engine.call(post("/containers/create").query("name", name).body(JSON, Json.bytes(config)));
            HttpRequest attach = post("/containers/" + name + "/attach?stream=1&stdout=1&stderr=1")
                    .query("stdin", stdin == null ? "0" : "1");
            try (Socket streams = engine.upgrade(attach, "tcp")) {
                engine.call(startRequest(name));
                if (stdin != null) {
                    Sockets.pumpInBackground(stdin, Sockets.halfClosing(streams));
                }
                split(streams.getInputStream(), stdout, stderr);
            }
            return engine.call(post("/containers/" + name + "/wait"))
                    .path("StatusCode")
                    .asInt();
        } catch (IOException e) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            throw engine.fault("run " + image, e);
        } finally {
            stopAndRemove(name);
        }
    }

    private void stopAndRemove(String name) {
        try {
            // A process that handles SIGTERM gets one second. The status is ignored, since it may have ended already.
            engine.exchange(stopRequest(name, 1), engine.whileAlive()).close();
            remove(name);
        } catch (IOException | ModusException e) {
            // The container was never made, or the engine is gone. The error that led here says which.
        }
    }

    public void start(String name) {
        engine.call("start a container", startRequest(name));
    }

    /** Stops a running container at once. */
    public void stop(String name) {
        engine.call("stop a container", stopRequest(name, 0));
    }

    /** Removes a container and its anonymous volumes, even if it is running. */
    public void remove(String name) {
        engine.call("remove a container", engine.request("DELETE", "/containers/" + name + "?force=1&v=1"));
    }

    private HttpRequest startRequest(String name) {
        return post("/containers/" + name + "/start");
    }

    private HttpRequest stopRequest(String name, int graceSeconds) {
        return post("/containers/" + name + "/stop?t=" + graceSeconds);
    }

    /** The standard input and output of a new process in a running container, as a socket. */
    Socket exec(String container, List<String> command, IdleTimeout idleTimeout) throws IOException {
        engine.ping();
        ObjectNode config = attached(true);
        config.set("Cmd", Json.array(command));
        String id = engine.call(post("/containers/" + container + "/exec").body(JSON, Json.bytes(config)))
                .path("Id")
                .asText();
        Socket streams = engine.upgrade(post("/exec/" + id + "/start").body(JSON, Json.bytes(Json.object())), "tcp");
        Sockets.PeerOutput peerOutput = out -> {
            ByteArrayOutputStream stderr = new ByteArrayOutputStream();
            split(streams.getInputStream(), out, stderr);
            if (stderr.size() > 0) {
                throw new IOException(stderr.toString(UTF_8).strip());
            }
        };
        return Sockets.relayed(peerOutput, Sockets.halfClosing(streams), streams, idleTimeout);
    }

    private HttpRequest post(String path) {
        return engine.request("POST", path);
    }

    private static ObjectNode attached(boolean stdin) {
        return Json.object().put("AttachStdin", stdin).put("AttachStdout", true).put("AttachStderr", true);
    }

    /**
     * Splits the engine's multiplexed output. Each frame holds a stream number, three zeros, a length and the bytes.
     */
    private static void split(InputStream frames, OutputStream stdout, OutputStream stderr) throws IOException {
        for (byte[] head = frames.readNBytes(FRAME_HEADER); head.length > 0; head = frames.readNBytes(FRAME_HEADER)) {
            int length = head.length < FRAME_HEADER ? -1 : ByteBuffer.wrap(head).getInt(4);
            byte[] payload = frames.readNBytes(Math.max(length, 0));
            if (payload.length != length) {
                throw new EOFException("the container's output was cut short");
            }
            OutputStream out = head[0] == 1 ? stdout : stderr;
            out.write(payload);
            out.flush();
        }
    }
}
