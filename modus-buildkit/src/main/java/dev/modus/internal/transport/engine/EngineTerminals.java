package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.UserTerminal;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.transport.engine.EngineContainers.Invocation;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.Sockets;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;

/** Joins the user's terminal to that of a process in a container. */
public final class EngineTerminals {
    /** An engine detaches at Ctrl-P Ctrl-Q, and so holds back each Ctrl-P. That cannot be turned off, only moved. */
    private static final String DETACH_KEYS = "ctrl-^,ctrl-@,ctrl-_,ctrl-@,ctrl-^";

    private final Engine engine;
    private final EngineContainers containers;

    public EngineTerminals(Engine engine) {
        this.engine = engine;
        this.containers = new EngineContainers(engine);
    }

    /** Does what {@code docker exec -it} does. */
    public void exec(String container, Invocation process, UserTerminal terminal) throws InterruptedException {
        ObjectNode config =
                process.toJson().put("AttachStdin", true).put("Tty", true).put("DetachKeys", DETACH_KEYS);
        try {
            String path = "/exec/" + containers.createExec(container, process.command(), config);
            ObjectNode start = withSize(Json.object().put("Tty", true), terminal);
            HttpRequest request = engine.request("POST", path + "/start").body("application/json", Json.bytes(start));
            try (Socket streams = engine.upgrade(request, "tcp")) {
                relay(streams, path, terminal);
            }
        } catch (IOException e) {
            throw containers.fault("open a terminal in a container", e);
        }
    }

    /** Starts a container that was created with a terminal, follows it to its end, and gives the exit code. */
    int attachAndStart(String name, UserTerminal terminal) throws IOException {
        HttpRequest attach = containers.attachRequest(name, true).query("detachKeys", DETACH_KEYS);
        try (Socket streams = engine.upgrade(attach, "tcp")) {
            engine.call(containers.startRequest(name));
            relay(streams, "/containers/" + name, terminal);
        }
        return containers.awaitExit(name);
    }

    /** Adds the size that a process starts with. Engines before Docker 23 ignore it, and learn the size a moment later. */
    static ObjectNode withSize(ObjectNode config, UserTerminal terminal) {
        UserTerminal.Size size = terminal.size();
        config.putArray("ConsoleSize").add(size.rows()).add(size.columns());
        return config;
    }

    private void relay(Socket streams, String path, UserTerminal terminal) throws IOException {
        Closeable raw = terminal.makeRaw(() -> resize(path, terminal));
        try (raw) {
            resize(path, terminal);
            Sockets.pumpInBackground(terminal.input(), Sockets.halfClosing(streams));
            InputStream output = streams.getInputStream();
            byte[] buffer = new byte[1 << 16];
            for (int read = output.read(buffer); read >= 0; read = output.read(buffer)) {
                terminal.output().write(buffer, 0, read);
                terminal.output().flush();
            }
        }
    }

    /** One at a time, so that the last request carries the last size. */
    private synchronized void resize(String path, UserTerminal terminal) {
        UserTerminal.Size size = terminal.size();
        try {
            engine.call(engine.request("POST", path + "/resize?h=" + size.rows() + "&w=" + size.columns()));
        } catch (IOException e) {
            // The process has ended, which the reader of its output is about to see.
        }
    }
}
