package dev.modus.internal.backend.buildkit.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.CredentialsRequest;
import dev.modus.internal.backend.buildkit.wire.FileSyncApi.CredentialsResponse;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuthServiceTest {
    @Test
    void theBuildsBaseChoosesAmongAHostsLogins(@TempDir Path home) throws IOException {
        Path file = Files.writeString(home.resolve("auth.json"), """
                {"auths": {"docker.io": {"username": "host"}, "docker.io/team": {"username": "team"}}}
                """);
        BuildRequest request = BuildRequest.of(
                        home,
                        Program.parse("a :- from(\"team/base\").").query("a").plan())
                .request();
        List<String> users = new ArrayList<>();

        new AuthService(Map.of("HOME", home.toString(), "REGISTRY_AUTH_FILE", file.toString()), request)
                .credentials(
                        CredentialsRequest.newBuilder()
                                .setHost("registry-1.docker.io")
                                .build(),
                        new StreamObserver<>() {
                            @Override
                            public void onNext(CredentialsResponse login) {
                                users.add(login.getUsername());
                            }

                            @Override
                            public void onError(Throwable failure) {
                                throw new AssertionError(failure);
                            }

                            @Override
                            public void onCompleted() {}
                        });

        assertThat(users).containsExactly("team");
    }
}
