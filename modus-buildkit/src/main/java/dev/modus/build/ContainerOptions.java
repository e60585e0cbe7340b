package dev.modus.build;

import java.util.List;

/**
 * What a container gets when {@link Builder#run} runs an image.
 *
 * @param args in place of the image's command; none to keep it
 * @param environment variables as {@code NAME=value}. A name alone removes a variable of the image.
 */
public record ContainerOptions(List<String> args, List<String> environment, List<Port> ports, List<Volume> volumes) {
    /**
     * A port of the container that is published on the engine's machine.
     *
     * @param hostAddress empty for all addresses
     * @param hostPort a number, a range such as {@code 8000-8009} to choose from, or empty for any free port
     * @param protocol {@code tcp}, {@code udp} or {@code sctp}
     */
    public record Port(String hostAddress, String hostPort, int containerPort, String protocol) {}

    /**
     * A mount in the container.
     *
     * @param source an absolute path on the engine's machine, the name of a volume, or empty for a volume that is removed
     *     with the container
     * @param options Docker's, such as {@code ro}. A volume with no source takes none.
     */
    public record Volume(String source, String target, List<String> options) {
        public Volume {
            options = List.copyOf(options);
            if (source.isEmpty() && !options.isEmpty()) {
                throw new IllegalArgumentException(
                        "the volume at " + target + " has no source, so it takes no options");
            }
        }
    }

    public ContainerOptions {
        args = List.copyOf(args);
        environment = List.copyOf(environment);
        ports = List.copyOf(ports);
        volumes = List.copyOf(volumes);
    }
}
