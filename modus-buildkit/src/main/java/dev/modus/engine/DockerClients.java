package dev.modus.engine;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.AuthConfig;
import com.github.dockerjava.api.model.AuthConfigurations;
import com.github.dockerjava.core.DockerClientConfig;
import com.github.dockerjava.core.DockerClientImpl;
import com.github.dockerjava.core.RemoteApiVersion;
import com.github.dockerjava.core.SSLConfig;
import com.github.dockerjava.transport.DockerHttpClient;
import dev.modus.net.HttpRequest;
import dev.modus.net.HttpResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * docker-java over an {@link Engine}'s connections. Its own transports know neither {@code ssh} nor Docker's contexts, and
 * its own config reads the JVM's environment.
 */
public final class DockerClients {
    private DockerClients() {}

    /** A client for the agreed API version. It knows no logins, and cannot write to a container's standard input. */
    public static DockerClient of(Engine engine) {
        return DockerClientImpl.getInstance(new Config(engine.apiVersion()), new Transport(engine));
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

    private record Config(String version) implements DockerClientConfig {
        @Override
        public URI getDockerHost() {
            return URI.create("tcp://docker");
        }

        @Override
        public RemoteApiVersion getApiVersion() {
            return RemoteApiVersion.parseConfig(version);
        }

        @Override
        public @Nullable String getRegistryUsername() {
            return null;
        }

        @Override
        public @Nullable String getRegistryPassword() {
            return null;
        }

        @Override
        public @Nullable String getRegistryEmail() {
            return null;
        }

        @Override
        public @Nullable String getRegistryUrl() {
            return null;
        }

        @Override
        public @Nullable AuthConfig effectiveAuthConfig(String image) {
            return null;
        }

        @Override
        public AuthConfigurations getAuthConfigurations() {
            return new AuthConfigurations();
        }

        @Override
        public @Nullable SSLConfig getSSLConfig() {
            return null;
        }
    }
}
