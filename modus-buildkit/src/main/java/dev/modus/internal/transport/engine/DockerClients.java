package dev.modus.internal.transport.engine;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.core.DefaultDockerClientConfig;
import com.github.dockerjava.core.DockerClientConfig;
import com.github.dockerjava.core.DockerClientImpl;
import com.github.dockerjava.transport.DockerHttpClient;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/**
 * Connects docker-java through an {@link Engine}. Its own transports know neither {@code ssh} nor Docker's contexts,
 * and its own config reads the JVM's environment.
 */
public final class DockerClients {
    private DockerClients() {}

    /**
     * Returns a client for the agreed API version. It has no credentials, and cannot write to a container's standard
     * input.
     */
    public static DockerClient of(Engine engine) {
        DockerClientConfig config = new DefaultDockerClientConfig.Builder()
                .withDockerHost("tcp://unused:2375")
                .withApiVersion(engine.apiVersion())
                .build();
        return DockerClientImpl.getInstance(config, new Transport(engine));
    }

    private record Transport(Engine engine) implements DockerHttpClient {
        @Override
        public Response execute(Request original) {
            HttpRequest request = HttpRequest.of(original.method(), original.path());
            byte[] bytes = original.bodyBytes();
            InputStream stream = original.body();
            if (bytes != null) {
                request = request.body(new HttpRequest.Body(bytes.length, out -> out.write(bytes)));
            } else if (stream != null) {
                request = request.body(new HttpRequest.Body(-1, stream::transferTo));
            }
            for (Map.Entry<String, String> header : original.headers().entrySet()) {
                request = request.header(header.getKey(), header.getValue());
            }
            try {
                return new Answer(engine.exchange(request, engine.whileAlive()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void close() {}
    }

    private record Answer(HttpResponse response) implements DockerHttpClient.Response {
        @Override
        public int getStatusCode() {
            return response.status();
        }

        @Override
        public Map<String, List<String>> getHeaders() {
            return response.headers();
        }

        @Override
        public InputStream getBody() {
            return response.body();
        }

        @Override
        public void close() {
            try {
                response.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
