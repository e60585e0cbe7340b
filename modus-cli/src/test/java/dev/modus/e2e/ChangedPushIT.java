package dev.modus.e2e;

import static dev.modus.e2e.ChangedIT.built;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.e2e.PrivateRegistry.Access;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code build --changed --push}, as runners that start with nothing use it. */
class ChangedPushIT {
    private static Project checkout(String base) {
        return Project.of("""
                        app(X) :- (X = "a"; X = "b"), from("%s"), copy(X, "/which"), run("cp /which /ran").
                        files :- from("%1$s"), copy("a", "/which").
                        """.formatted(base)).file("a", "A").file("b", "B");
    }

    private static void copy(String from, String to) {
        Command.of("skopeo", "--insecure-policy", "copy", "--src-tls-verify=false", "--dest-tls-verify=false")
                .args("--dest-creds", "user:" + PrivateRegistry.PASSWORD, "docker://" + from, "docker://" + to)
                .succeeds();
    }

    @ParameterizedTest
    @EnumSource(names = {"NEWEST", "NEWEST_CONTAINERD"})
    void twoCheckoutsShareOneRegistryWithTheEngineEmptiedBetween(Flavour flavour) {
        try (Engine engine = Engine.start(flavour)) {
            String base = engine.registry() + "/team/base:1";
            String tag = engine.registry() + "/team/app:${X}";
            Backend backend = new Backend("buildkit", engine);
            copy(engine.base("alpine"), base);
            Result first = backend.build(checkout(base), "app(X)", "--changed", "--push", "-t", tag)
                    .succeeds();
            engine.docker("system", "prune", "--all", "--force").succeeds();

            Project second = checkout(base)
                    .file(
                            "Modusfile",
                            "# A comment.\n" + checkout(base).read("Modusfile").replace("X", "Name"));
            Command build = backend.build(second, "app(X)", "--changed", "--push", "-t", tag);
            Result unchanged = build.succeeds();
            String imagesThen = engine.docker("images", "--quiet").succeeds().out();
            second.file("b", "B2");
            Result edited = build.succeeds();

            // The engine keeps the old base under its name, and the registry's must win.
            engine.docker("pull", base).succeeds();
            Project.of("base :- from(\"" + engine.base("alpine") + "\"), write(\"/new\", \"base\").")
                    .build("base", "--push", "-t", base)
                    .succeeds();
            Result moved = build.succeeds();

            assertThat(built(unchanged)).containsExactly(false, false);
            assertThat(unchanged.digests()).isEqualTo(first.digests());
            assertThat(unchanged.json().findValues("pushedDigest"))
                    .isEqualTo(first.json().findValues("pushedDigest"));
            assertThat(imagesThen).isEmpty();
            assertThat(built(edited)).containsExactly(false, true);
            assertThat(built(moved)).containsExactly(true, true);
            ImageContent image = engine.image(moved.digests().get(1));
            assertThat(image.text("/new")).isEqualTo("base");
            assertThat(image.text("/ran")).isEqualTo("B2");
        }
    }

    @Test
    void newTagsAndOutputsNeedNoEngine() {
        try (PrivateRegistry registry = new PrivateRegistry(Access.TOKEN)) {
            Project project = checkout("scratch");
            String elsewhere = Engine.any().registry() + "/changed-" + System.nanoTime();
            Command build = project.build("files", "--changed", "--push", "--platform", "linux/amd64,linux/arm64")
                    .args("-t", registry.address() + "/app:${fingerprint}")
                    .env("DOCKER_CONFIG", PrivateRegistry.login(registry.address()));
            Result first = build.succeeds();
            String digest = first.json().at("/0/pushedDigest").asText();

            Path out = project.outside("out");
            Result second = build.args(
                            "-t",
                            registry.address() + "/app:commit",
                            "-t",
                            registry.address() + "/other",
                            "-t",
                            elsewhere)
                    .args("-o", "files:" + out, "-o", "oci:" + project.outside("layout"))
                    .env("MODUS_BACKEND", "buildkit")
                    .env("DOCKER_HOST", "unix://" + project.outside("no.sock"))
                    .succeeds();

            assertThat(built(second)).containsExactly(false);
            assertThat(List.of(registry.digestOf("app", "commit"), registry.digestOf("other", "latest")))
                    .containsOnly(digest);
            assertThat(registry.image("other").text("/which")).isEqualTo("A");
            Engine.any().docker("pull", elsewhere + "@" + digest).succeeds();
            assertThat(out.resolve("files/linux_arm64/which")).hasContent("A");
            assertThat(project.outside("layout/index.json")).content().contains(digest);
        }
    }

    @Test
    void onePlatformThatWasCopiedOutOfAnIndexIsNotTheAnswer() {
        String name = Engine.any().registry() + "/changed-" + System.nanoTime();
        Command build = checkout("scratch")
                .build("files", "--changed", "--push", "--platform", "linux/amd64,linux/arm64", "-t", name);
        Result first = build.succeeds();
        Result whole = build.succeeds();

        copy(name, name);

        assertThat(built(whole)).containsExactly(false);
        assertThat(whole.digests()).isEqualTo(first.digests());
        assertThat(built(build.succeeds())).containsExactly(true);
    }

    @Test
    void aBaseThatOnlyTheEngineHasIsAnErrorThatSaysSo() {
        Engine engine = Engine.any();
        String name = engine.registry() + "/changed-" + System.nanoTime();
        engine.docker("tag", "alpine", name + ":base").succeeds();

        Result result = new Backend("buildkit", engine)
                .build(checkout(name + ":base"), "app(X)", "--changed", "--push", "-t", name + ":${X}")
                .fails();

        assertThat(result.err()).contains("the engine has this image, but with --push");
    }

    @Test
    void aRegistryThatCannotBeAskedIsAnErrorAndNothingIsBuilt() {
        try (RegistryRelay relay = new RegistryRelay(Engine.any().registry())) {
            relay.spoil("GET /v2/app/manifests", 100, RegistryRelay.status(403));

            Result result = checkout("scratch")
                    .build("files", "--changed", "--push", "-t", relay.address() + "/app")
                    .fails();

            assertThat(result.err()).contains("cannot look up " + relay.address() + "/app:latest", "403");
            assertThat(relay.requests("(PUT|POST)")).isEmpty();
        }
    }
}
