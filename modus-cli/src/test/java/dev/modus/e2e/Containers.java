package dev.modus.e2e;

import com.github.dockerjava.api.DockerClient;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.output.OutputFrame.OutputType;
import org.testcontainers.containers.startupcheck.StartupCheckStrategy;
import org.testcontainers.dockerclient.DockerClientProviderStrategy;
import org.testcontainers.dockerclient.TransportConfig;
import org.testcontainers.utility.DockerImageName;

/**
 * Runs images with Testcontainers. That library knows one engine for each JVM, so this class is its preferred way to
 * find one, and hands it a client that follows the engine of the current run.
 */
public final class Containers extends DockerClientProviderStrategy {
    private static final Map<String, DockerClient> CLIENTS = new ConcurrentHashMap<>();
    private static volatile String host;

    static synchronized Result run(Engine engine, String image, String... command) {
        host = engine.host();
        // Testcontainers would go looking for another engine if this one did not answer.
        new Containers().getDockerClient().pingCmd().exec();
        UntilExit exit = new UntilExit();
        try (GenericContainer<?> container = new GenericContainer<>(DockerImageName.parse(image))) {
            container.withImagePullPolicy(name -> false).withStartupCheckStrategy(exit);
            container.withNetworkMode("none").withCommand(command);
            container.start();
            return new Result(
                    image, exit.code, container.getLogs(OutputType.STDOUT), container.getLogs(OutputType.STDERR));
        }
    }

    @Override
    public DockerClient getDockerClient() {
        return (DockerClient) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DockerClient.class}, (proxy, method, args) -> {
                    try {
                        return method.invoke(
                                CLIENTS.computeIfAbsent(host, key -> getClientForConfig(getTransportConfig())), args);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    @Override
    public TransportConfig getTransportConfig() {
        return TransportConfig.builder().dockerHost(URI.create(host)).build();
    }

    @Override
    public String getDescription() {
        return "the engine under test";
    }

    @Override
    protected int getPriority() {
        return Integer.MAX_VALUE;
    }

    @Override
    protected boolean isPersistable() {
        return false;
    }

    /** Asks the engine to say when the container ends; the stock strategy polls once a second. */
    private static final class UntilExit extends StartupCheckStrategy {
        private int code;

        @Override
        public boolean waitUntilStartupSuccessful(DockerClient client, String id) {
            return checkStartupState(client, id) == StartupStatus.SUCCESSFUL;
        }

        @Override
        public StartupStatus checkStartupState(DockerClient client, String id) {
            code = client.waitContainerCmd(id).start().awaitStatusCode();
            return StartupStatus.SUCCESSFUL;
        }
    }
}
