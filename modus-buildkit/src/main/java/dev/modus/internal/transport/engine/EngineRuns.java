package dev.modus.internal.transport.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.build.ContainerOptions;
import dev.modus.build.UserTerminal;
import dev.modus.internal.image.oci.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Does what {@code docker run --rm} does. The container is gone when a method returns, however it returns. */
public final class EngineRuns {
    private interface Attachment {
        int follow(String container) throws IOException;
    }

    private final Engine engine;
    private final EngineContainers containers;

    public EngineRuns(Engine engine) {
        this.engine = engine;
        this.containers = new EngineContainers(engine);
    }

    /**
     * Runs an image with no terminal, and gives the exit code.
     *
     * @param stdin null for no input; otherwise read on another thread, and closed at its end
     */
    public int run(
            String image,
            ContainerOptions options,
            @Nullable InputStream stdin,
            OutputStream stdout,
            OutputStream stderr)
            throws InterruptedException {
        return follow(
                image,
                config(options, stdin != null),
                name -> containers.attachAndStart(name, stdin, EngineContainers.into(stdout, stderr)));
    }

    /** Runs an image in a terminal, and gives the exit code. */
    public int run(String image, ContainerOptions options, UserTerminal terminal) throws InterruptedException {
        ObjectNode config = config(options, true).put("Tty", true);
        ObjectNode host = EngineTerminals.withSize(config.withObjectProperty("HostConfig"), terminal);
        // Linux drops the signals that process 1 has no handler for, so Ctrl-C would not end a plain `sleep`.
        if (engine.hasInit() && !startsOwnInit(image, options.args())) {
            host.put("Init", true);
        }
        return follow(image, config, name -> new EngineTerminals(engine).attachAndStart(name, terminal));
    }

    /** Programs such as s6's {@code /init} and systemd work only as process 1. */
    private boolean startsOwnInit(String image, List<String> args) {
        JsonNode config = engine.call("inspect " + image, engine.request("GET", "/images/" + image + "/json"))
                .path("Config");
        List<String> command = new ArrayList<>(Json.strings(config.path("Entrypoint")));
        command.addAll(args.isEmpty() ? Json.strings(config.path("Cmd")) : args);
        return !command.isEmpty() && command.get(0).matches(".*init|(.*/)?(tini[^/]*|systemd)");
    }

    private int follow(String image, ObjectNode config, Attachment attachment) throws InterruptedException {
        // We choose the name, so that we can remove the container even if the response to its creation is lost.
        String name =
                "modus-run-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
        try {
            engine.call(containers.createRequest(name, config.put("Image", image)));
            return attachment.follow(name);
        } catch (IOException e) {
            throw containers.fault("run " + image, e);
        } finally {
            containers.stopAndRemove(name);
        }
    }

    private static ObjectNode config(ContainerOptions options, boolean stdin) {
        ObjectNode config =
                EngineContainers.attached(stdin).put("OpenStdin", stdin).put("StdinOnce", stdin);
        if (!options.args().isEmpty()) {
            config.set("Cmd", Json.array(options.args()));
        }
        config.set("Env", Json.array(options.environment()));
        ObjectNode host = config.putObject("HostConfig");
        for (ContainerOptions.Port port : options.ports()) {
            String key = port.containerPort() + "/" + port.protocol();
            config.withObjectProperty("ExposedPorts").putObject(key);
            host.withObjectProperty("PortBindings")
                    .withArrayProperty(key)
                    .addObject()
                    .put("HostIp", port.hostAddress())
                    .put("HostPort", port.hostPort());
        }
        for (ContainerOptions.Volume volume : options.volumes()) {
            if (volume.source().isEmpty()) {
                config.withObjectProperty("Volumes").putObject(volume.target());
            } else {
                String modes = volume.options().isEmpty() ? "" : ":" + String.join(",", volume.options());
                host.withArrayProperty("Binds").add(volume.source() + ":" + volume.target() + modes);
            }
        }
        return config;
    }
}
