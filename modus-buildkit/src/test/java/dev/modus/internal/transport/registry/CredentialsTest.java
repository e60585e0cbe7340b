package dev.modus.internal.transport.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialsTest {
    private final Map<String, String> environment = new HashMap<>();

    @TempDir
    Path home;

    @BeforeEach
    void installHelpers() throws IOException {
        environment.putAll(Map.of("DOCKER_CONFIG", home.toString(), "PATH", home.toString()));
        environment.putAll(Map.of("HOME", home.toString(), "XDG_RUNTIME_DIR", home.toString()));
        helper("echo", "read -r server; echo \"{\\\"Username\\\": \\\"helped\\\", \\\"Secret\\\": \\\"$server\\\"}\"");
        helper("token", "echo '{\"Username\": \"<token>\", \"Secret\": \"refresh\"}'");
        helper("empty", "echo 'credentials not found in native keychain'; exit 1");
        helper("locked", "echo 'the keychain is locked'; exit 1");
        helper("garbled", "echo 'Secret=hunter2'");
    }

    private void helper(String name, String script) throws IOException {
        Path file = Files.writeString(home.resolve("docker-credential-" + name), "#!/bin/sh\n" + script + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private String find(String config, String registry) throws IOException {
        Files.writeString(home.resolve("config.json"), config);
        return Credentials.of(environment)
                .find(registry)
                .map(login -> (login.isIdentityToken() ? "token" : login.username()) + " " + login.secret())
                .orElse("none");
    }

    // YTpiOmM= is a:b:c.
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                             | r.test               | none
            {"auths": {"r.test": {"auth": "YTpiOmM="}}}                    | r.test               | a b:c
            {"auths": {"r.test": {"auth": "YTpiOmM="}}}                    | r.test:5000          | none
            {"auths": {"r.test": {"auth": "YTpiOmM="}}}                    | r.test.other.test    | none
            {"auths": {"https://r.test/v1/": {"auth": "YTpiOmM="}}}        | r.test               | a b:c
            {"auths": {"r.test": {"username": "u", "password": "p"}}}      | r.test               | u p
            {"auths": {"r.test": {}}}                                      | r.test               | none
            {"auths": {"r.test": {"auth": "YTo=", "identitytoken": "t"}}}  | r.test               | token t
            {"auths": {"https://index.docker.io/v1/": {"auth": "YTpi"}}}   | docker.io            | a b
            {"auths": {"https://index.docker.io/v1/": {"auth": "YTpi"}}}   | registry-1.docker.io | a b
            {"auths": {"r.test": {}}, "credsStore": "echo"}                | r.test               | helped r.test
            {"credsStore": "echo"}                                         | docker.io            | helped https://index.docker.io/v1/
            {"credsStore": "locked", "credHelpers": {"r.test": "token"}}   | r.test               | token refresh
            {"credHelpers": {"other.test": "locked"}}                      | r.test               | none
            {"auths": {"r.test": {"auth": "YTpi"}}, "credsStore": "empty"} | r.test               | none
            {"auths": {"r.test": {"auth": "YTpi"}}, "credsStore": "locked", "credHelpers": {"r.test": ""}} | r.test | a b
            """)
    void findsWhatDockerFinds(String config, String registry, String login) throws IOException {
        assertThat(find(config, registry)).isEqualTo(login);
    }

    @Test
    void theVariableComesBeforeTheFile() throws IOException {
        environment.put("DOCKER_AUTH_CONFIG", "{\"auths\": {\"r.test\": {\"auth\": \"YTpi\"}}}");

        assertThat(find("{\"credsStore\": \"echo\"}", "r.test")).isEqualTo("a b");
        assertThat(find("{\"credsStore\": \"echo\"}", "other.test")).isEqualTo("helped other.test");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"credsStore": "absent"}                    | docker-credential-absent is not on the PATH
            {"credsStore": "locked"}                    | exit code 1: the keychain is locked
            {"credsStore": "garbled"}                   | the answer of docker-credential-garbled is not valid JSON
            {"auths": {"r.test": {"auth": "hunter2"}}}  | is not user:password in base64
            {"auths": {"r.test": {"auth": hunter2}}}    | config.json is not valid JSON at line 1
            """)
    void aFaultNamesItsCauseAndNoSecret(String config, String message) {
        assertThatThrownBy(() -> find(config, "r.test"))
                .hasMessageContaining(message)
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void anEngineThatNamesOnlyTheHostGetsPodmansLogin() throws IOException {
        Files.writeString(Files.createDirectory(home.resolve("containers")).resolve("auth.json"), """
                {"auths": {"docker.io": {"auth": "YTpi"}, "one.test/a": {"auth": "YTpi"}, "r.test": {"auth": "YTpi"},
                           "two.test/a": {"auth": "YTpi"}, "two.test/b": {"auth": "YTpiOmM="}}}
                """);

        assertThat(find("", "registry-1.docker.io")).isEqualTo("a b");
        assertThat(find("", "one.test")).isEqualTo("a b");
        assertThat(find("", "two.test")).isEqualTo("none");
        assertThat(find("{\"credsStore\": \"echo\"}", "r.test")).isEqualTo("helped r.test");
    }
}
