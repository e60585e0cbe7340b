package dev.modus.internal.transport.registry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.transport.net.WebClient;
import dev.modus.internal.transport.registry.FakeWeb.Reply;
import dev.modus.internal.transport.registry.FakeWeb.Seen;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.ModusException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The set-ups that real registries have, played by {@link FakeWeb}. */
class RegistryClientTest {
    private static final String MANIFEST = """
            {"schemaVersion": 2, "mediaType": "%s", "layers": [],
             "config": {"mediaType": "application/vnd.oci.image.config.v1+json", "size": 2, "digest": "sha256:%s"}}
            """.formatted(MediaTypes.MANIFEST, "0".repeat(64));
    private static final Reply FOUND = new Reply(200, MANIFEST);
    private static final Reply WHO = new Reply(401, "", "WWW-Authenticate: Basic realm=r");

    @TempDir
    static Path keys;

    @TempDir
    Path home;

    private final Map<String, String> environment = new HashMap<>();
    private FakeWeb web;

    @BeforeAll
    static void makeCertificate() throws Exception {
        Process openssl =
                new ProcessBuilder("sh", "-ec", """
                openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=t \\
                  -addext subjectAltName=DNS:r.test,DNS:auth.test,DNS:cdn.test,DNS:localhost
                openssl pkcs12 -export -in cert -inkey key -out store -passout pass:test
                """).directory(keys.toFile()).start();
        assertThat(openssl.waitFor()).isZero();
    }

    @BeforeEach
    void start() throws Exception {
        web = new FakeWeb(keys.resolve("store"));
        web.site = request -> FOUND;
        String proxy = "127.0.0.1:" + web.port();
        environment.putAll(Map.of("HTTPS_PROXY", proxy, "HTTP_PROXY", proxy, "MODUS_REGISTRY_TIMEOUT", "5"));
        environment.putAll(Map.of("HOME", home.toString(), "XDG_RUNTIME_DIR", home + "/run"));
        install("cert", "r.test/ca.crt");
    }

    @AfterEach
    void stop() throws IOException {
        web.close();
    }

    private void install(String source, String name) throws IOException {
        write(".docker/certs.d/" + name, Files.readString(keys.resolve(source)));
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(home.resolve(name).getParent());
        Files.writeString(home.resolve(name), text);
    }

    /** Writes logins whose user name is their key, without its port. */
    private void logIn(String file, String... names) throws IOException {
        write(
                file,
                Stream.of(names)
                        .map(key -> "\"%s\": {\"auth\": \"%s\"}"
                                .formatted(key, login(key).substring(6)))
                        .collect(Collectors.joining(",", "{\"auths\": {", "}}")));
    }

    private static String login(String key) {
        return WebClient.basic(key.split(":", 2)[0] + ":secret");
    }

    private static Reply bearer(String realm) {
        return new Reply(401, "", "WWW-Authenticate: Bearer realm=\"" + realm + "\"");
    }

    private void pull(String image) {
        try (RegistryClient client = new RegistryClient(environment)) {
            assertThat(client.resolve(ImageReference.parse(image), Platform.host())
                            .layers())
                    .isEmpty();
        }
    }

    private void push(int size) throws InterruptedException {
        OciLayout layout = new OciLayout(home.resolve("layout"));
        try (RegistryClient client = new RegistryClient(environment)) {
            client.pushBlob(ImageReference.parse("r.test/app"), layout.put("blob", new byte[size]), layout, sent -> {});
        }
    }

    private Seen last() {
        return web.seen.get(web.seen.size() - 1);
    }

    private static String gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(ISO_8859_1));
        }
        return bytes.toString(ISO_8859_1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void trustReachesTheTokenServiceAndRedirects(boolean insecure) throws IOException {
        if (insecure) {
            Files.delete(home.resolve(".docker/certs.d/r.test/ca.crt"));
            environment.put("MODUS_INSECURE_REGISTRIES", "r.test");
        }
        web.site = request -> request.url().contains("auth.test")
                ? new Reply(200, "{\"token\": \"t\"}")
                : request.url().contains("cdn.test")
                        ? FOUND
                        : request.authorization().isEmpty()
                                ? bearer("https://auth.test:8443/jwt")
                                : new Reply(307, "", "Location: https://cdn.test/m");

        pull("r.test/app");

        assertThat(last()).isEqualTo(new Seen("GET", "https://cdn.test/m", "", "cdn.test"));
    }

    @Test
    void aTlsErrorNamesTheHostThatFailed() {
        web.site = request -> bearer("https://stranger.test/jwt");

        assertThatThrownBy(() -> pull("r.test/app")).hasMessageContaining("TLS with stranger.test failed");
    }

    @ParameterizedTest
    @CsvSource({"r.test, 0, 0", "r.test, 1, 0", "r.test, 0, 1", "r.test:5000, 0, 0", "r.test:5000, 1, 0"})
    void anInsecureRegistryIsAskedOverTlsFirst(String name, int drops, int refusals) throws IOException {
        environment.put("MODUS_INSECURE_REGISTRIES", name);
        logIn(".docker/config.json", name);
        web.handshakesToDrop.set(drops);
        web.tunnelsToRefuse.set(refusals);
        web.site = request -> request.authorization().isEmpty() ? WHO : FOUND;

        pull(name + "/app");

        assertThat(web.seen).allMatch(request -> request.url().startsWith("https://"));
    }

    @Test
    void anInsecureRegistryMayBeOnPort80Alone() {
        environment.put("MODUS_INSECURE_REGISTRIES", "r.test");
        web.site = request -> request.url().startsWith("https") ? new Reply(404, "") : FOUND;
        pull("r.test/app");

        web.tunnelsToRefuse.set(100);
        pull("r.test/app");

        assertThat(last().url()).isEqualTo("http://r.test/v2/app/manifests/latest");
    }

    @Test
    void aLoopbackRegistryCannotSendThePasswordAwayInTheClear() throws IOException {
        String name = "localhost:" + web.port();
        logIn(".docker/config.json", name);
        web.handshakesToDrop.set(100);
        web.site = request -> bearer("http://auth.test/jwt");

        assertThatThrownBy(() -> pull(name + "/app")).hasMessageContaining("http://auth.test has no TLS");
        assertThat(web.seen).allMatch(request -> request.authorization().isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "0, 1"})
    void aDroppedHandshakeOrABusyProxyIsTriedAgain(int drops, int refusals) {
        web.handshakesToDrop.set(drops);
        web.tunnelsToRefuse.set(refusals);

        pull("r.test/app");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherHostsChallengeGetsItsOwnLoginOrNone(boolean hasLogin) throws IOException {
        logIn(".docker/config.json", "r.test", hasLogin ? "cdn.test" : "other.test");
        web.site = request -> request.url().contains("auth.test")
                ? new Reply(200, "{\"token\": \"t\"}")
                : request.url().contains("cdn.test")
                        ? request.authorization().equals("Bearer t") ? FOUND : bearer("https://auth.test/jwt")
                        : request.authorization().isEmpty() ? WHO : new Reply(307, "", "Location: https://cdn.test/m");

        pull("r.test/app");

        assertThat(web.seen)
                .filteredOn(request -> !request.url().contains("r.test"))
                .extracting(Seen::authorization)
                .containsExactly("", hasLogin ? login("cdn.test") : "", "Bearer t");
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://cdn.test/m", "https://stranger.test/m"})
    void anInsecureRegistryDoesNotExposeAnotherHostsLogin(String location) throws IOException {
        environment.put("MODUS_INSECURE_REGISTRIES", "lax.test");
        logIn(".docker/config.json", "cdn.test", "stranger.test");
        web.site = request -> request.url().contains("lax.test") ? new Reply(307, "", "Location: " + location) : WHO;

        assertThatThrownBy(() -> pull("lax.test/app")).hasMessageContaining("TLS");
        assertThat(web.seen).allMatch(request -> request.authorization().isEmpty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"run/containers/auth.json", ".config/containers/auth.json", "named.json"})
    void podmansLoginsAreReadAndTheLongestKeyWins(String file) throws IOException {
        if (file.equals("named.json")) {
            environment.put("REGISTRY_AUTH_FILE", home.resolve(file).toString());
        }
        logIn(file, "r.test/team", "r.test", "r.test/team/app");
        web.site = request -> request.authorization().isEmpty() ? WHO : FOUND;

        Map.of("team/app", "r.test/team/app", "team/apple", "r.test/team", "teams/app", "r.test")
                .forEach((repository, key) -> {
                    pull("r.test/" + repository);
                    assertThat(last().authorization()).isEqualTo(login(key));
                });
    }

    @Test
    void certificatesMayHaveAnyName() throws IOException {
        install("cert", "cdn.test/domain.crt");
        install("cert", "cdn.test/me.cert");
        install("key", "cdn.test/me.key");
        web.wantsClientCertificate = true;

        pull("cdn.test/app");
    }

    @Test
    void aNameWithoutADotIsSentInTheHandshake() {
        web.site = request -> request.serverName().equals("localhost") ? FOUND : new Reply(400, "");

        pull("localhost:" + web.port() + "/app");
    }

    @ParameterizedTest
    @CsvSource({
        "https://r.test/hub/, https://r.test/v2/hub",
        "r.test/group/proxy, https://r.test/v2/group/proxy",
        "https://r.test/v2/hub, https://r.test/v2/hub",
        "https://r.test/api/docker/v2, https://r.test/api/docker/v2",
        "http://cdn.test:81/hub, http://cdn.test:81/v2/hub"
    })
    void aMirrorIsAUrl(String mirror, String root) {
        environment.put("MODUS_REGISTRY_MIRROR", mirror);

        pull("alpine");

        assertThat(last().url()).isEqualTo(root + "/library/alpine/manifests/latest");
    }

    @Test
    void gzippedAnswersAreUnpacked() throws IOException {
        Descriptor manifest = Descriptor.of(MediaTypes.MANIFEST, MANIFEST.getBytes(ISO_8859_1));
        String packed = gzip(MANIFEST);
        web.site = request -> new Reply(200, packed, "Content-Encoding: gzip");
        pull("r.test/app@" + manifest.digest());

        // Object stores also put that header on a layer that they send as it is.
        Descriptor layer = Descriptor.of("application/vnd.oci.image.layer.v1.tar+gzip", packed.getBytes(ISO_8859_1));
        OciLayout layout = new OciLayout(home.resolve("layout"));
        try (RegistryClient client = new RegistryClient(environment)) {
            client.fetch(ImageReference.parse("r.test/app"), manifest, layout, read -> {});
            client.fetch(ImageReference.parse("r.test/app"), layer, layout, read -> {});
        }
        assertThat(layout.has(manifest) && layout.has(layer)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "/s/{a}|[b]%?k={x}|^%2F%#part, /s/%7Ba%7D%7C%5Bb%5D%25?k={x}|^%2F%",
        "/s/a b?k=a b, /s/a%20b?k=a%20b",
        "?again, /v2/app/manifests/latest?again"
    })
    void aLocationNeedNotBeAStrictUrl(String location, String target) {
        web.site = request -> request.url().contains("?") ? FOUND : new Reply(307, "", "Location: " + location);

        pull("r.test/app");

        assertThat(last().url()).isEqualTo("https://r.test" + target);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"errors": [{"message": "the token has expired"}]}               |
            {"errors": [{"message": "no", "detail": "the token has expired"}]} |
            {"errors": [{"code": "X", "detail": {"why": "the token has expired"}}]} |
            {"details": "the token has expired"}                             |
            the token has expired                                            |
            <Error><Message>the token has expired</Message></Error>          |
            ''                                                               | the token has expired
            """)
    void aRefusalIsGivenInTheRegistrysWords(String body, String description) {
        String challenge = "WWW-Authenticate: Basic realm=r"
                + (description == null ? "" : ",error_description=\"" + description + "\"");
        web.site = request -> new Reply(401, body, challenge);

        assertThatThrownBy(() -> push(1)).hasMessageContaining("the token has expired");
    }

    @Test
    void anUploadThatIsRefusedEarlyIsNoStall() {
        web.site = request -> switch (request.method()) {
            case "HEAD" -> new Reply(404, "");
            case "POST" -> new Reply(202, "", "Location: /upload");
            default -> new Reply(413, "{\"errors\": [{\"message\": \"over the quota\"}]}");
        };

        assertThatThrownBy(() -> push(24 << 20))
                .isInstanceOf(ModusException.class)
                .hasMessageContainingAll("413", "over the quota");
    }
}
