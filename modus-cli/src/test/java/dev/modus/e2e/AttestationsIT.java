package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Digest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Provenance and SBOMs, as the real buildx reads them. */
class AttestationsIT {
    /** A stand-in scanner that reports the content of {@code /which}. Some contents make it break the protocol. */
    private static final String SCAN = """
            set -eu
            which=$(cat "$BUILDKIT_SCAN_SOURCE/which")
            say() {
                printf '{"predicateType": "https://spdx.dev/Document", "subject": null, "predicate": {"name": "%s"}}' "$2" \\
                    >"$BUILDKIT_SCAN_DESTINATION/$1.spdx.json"
            }
            case $which in
                crash) echo 'no catalogue' >&2; exit 3 ;;
                junk) echo '{"spdxVersion": "SPDX-2.3"}' >"$BUILDKIT_SCAN_DESTINATION/sbom.spdx.json" ;;
                silent) ;;
                *) say extra more; say "$(basename "$BUILDKIT_SCAN_SOURCE")" "$which $1 ${BUILDKIT_SCAN_DEPTH-}" ;;
            esac
            """;

    /** Pushes the stand-in scanner, and returns its name. */
    static String scanner(Engine engine) {
        String name = engine.registry() + "/scanner-" + System.nanoTime() + ":1";
        Project.of("""
                        scanner :- (from("%s"), copy("scan", "/scan"))
                            ::set_entrypoint(["sh", "/scan"])::set_cmd(["cmd"])::set_user("1234").
                        """.formatted(engine.base("alpine")))
                .file("scan", SCAN)
                .build("scanner", "--push", "-t", name)
                .succeeds();
        return name;
    }

    private static String sha256(String text) {
        return Digest.of(text.getBytes(UTF_8)).toString();
    }

    private static String purl(String image, String tag, String architecture) {
        return "pkg:docker/" + image.replaceFirst(":[^/]*$", "").replace(":", "%3A") + "@" + tag + "?platform=linux%2F"
                + architecture;
    }

    static List<Backend> backends() {
        Engine containerd = Engine.of(Flavour.NEWEST_CONTAINERD);
        return List.of(
                new Backend("embedded", containerd),
                new Backend("buildkit", Engine.of(Flavour.DOCKER20)),
                new Backend("buildkit", containerd),
                new Backend("docker", containerd));
    }

    @ParameterizedTest
    @MethodSource("backends")
    void provenanceNamesWhatWasUsedAndTheScanSeesTheImage(Backend backend) {
        Engine engine = backend.engine();
        boolean runs = !backend.name().equals("embedded");
        // The engine sends a file in pieces of 2 MiB.
        String large = "0123456789abcdef".repeat(140_000);
        try (WebServer server = new WebServer()
                .file("/private/data", large)
                .protect("/private/", "user", "hunter2")
                .into(engine)) {
            GitRepository git = new GitRepository(server, "/lib.git");
            String tagged = git.shell(
                    "echo %d >f; commit one; git tag -a v1 -m v1; git rev-parse HEAD".formatted(System.nanoTime()));
            String head = git.shell("echo two >>f; commit two; git rev-parse HEAD");
            HandMadeBase base = HandMadeBase.index(engine, "amd64", "arm64");
            String data = server.url("/private/data").replace("://", "://user:hunter2@") + "?token=sesame";
            String modusfile = """
                    app(X) :- (X = "a"; X = "b"), from("%s"), write("/which", X), download("%s")::copy("data", "/data"),
                        git("%3$s", "v1")::copy("f", "/f"), git("%3$s", "main", ["keep-git-dir"])::copy("f", "/g").\r
                    """.formatted(base.tagged(), data, git.url());
            Project project = Project.of(modusfile);
            String name = engine.registry() + "/attested-" + System.nanoTime();
            Path layout = project.outside("layout");
            String scanner = runs ? scanner(engine) : null;

            Result built = backend.build(
                            project,
                            "app(X)",
                            "--provenance=mode=max",
                            "--push",
                            "-t",
                            name + ":${X}",
                            "-o",
                            "oci:" + layout)
                    .args(runs ? "--sbom=generator=" + scanner + ",DEPTH=7" : "--sbom=false")
                    .succeeds();

            JsonNode shown = Attested.byBuildx(engine, name + ":b");
            JsonNode provenance = shown.at("/Provenance/SLSA");
            assertThat(provenance
                            .at("/buildDefinition/externalParameters/answer")
                            .asText())
                    .isEqualTo("app(\"b\")");
            assertThat(Attested.dependencies(provenance))
                    .containsAllEntriesOf(Map.of(
                            "Modusfile",
                            sha256(modusfile),
                            purl(base.tagged(), "latest", "amd64"),
                            base.pinned().split("@", 2)[1],
                            data.replace("user:hunter2", "****").replace("sesame", "****"),
                            sha256(large),
                            git.url() + "#v1",
                            "sha1:" + tagged,
                            git.url() + "#main",
                            "sha1:" + head))
                    .hasSize(runs ? 6 : 5);
            assertThat(provenance
                            .at("/buildDefinition/internalParameters/steps")
                            .findValuesAsText("location"))
                    .contains("Modusfile:1", "Modusfile:2");
            assertThat(provenance.toString())
                    .doesNotContain("hunter2", "sesame", project.dir().toString());
            if (runs) {
                assertThat(shown.at("/SBOM/SPDX/name").asText()).isEqualTo("b cmd 7");
                assertThat(shown.at("/SBOM/AdditionalSPDXs/0/name").asText()).isEqualTo("more");
                assertThat(Attested.dependencies(provenance)).containsKey(purl(scanner, "1", "amd64"));
            }
            String pushed = shown.at("/Manifest/digest").asText();
            assertThat(built.out()).contains(pushed);
            assertThat(built.err()).doesNotContain("warning");
            assertThat(Attested.inLayout(layout, pushed)).hasSize(runs ? 3 : 1);
            checkStore(backend, project, name + ":b", built);
        }
    }

    private static void checkStore(Backend backend, Project project, String tag, Result built) {
        Engine engine = backend.engine();
        String id = built.digests().get(1);
        if (backend.name().equals("embedded")) {
            assertThat(Attested.inLayout(project.dataHome().resolve("modus/store"), id))
                    .hasSize(1);
        } else if (engine.is(Flavour.NEWEST_CONTAINERD)) {
            Path saved = Io.tempDir();
            Command.shell("docker save \"$0\" | tar -xC \"$1\"")
                    .args(tag, saved)
                    .on(engine)
                    .succeeds();
            assertThat(Attested.inLayout(saved, id)).hasSize(3);
        } else {
            assertThat(built.err()).contains("classic image store cannot hold attestations");
        }
    }

    @Test
    void eachPlatformHasItsOwnAndAnEpochMakesThemReproducible() {
        Engine engine = Engine.any();
        HandMadeBase base = HandMadeBase.index(engine, "amd64", "arm64");
        String name = engine.registry() + "/attested-" + System.nanoTime();
        String included = "app :- from(\"%s\"), write(\"/which\", \"a step's text\").".formatted(base.tagged());
        List<String> digests = new ArrayList<>();
        for (int checkout = 0; checkout < 2; checkout++) {
            Project project = Project.of(":- include(\"rules/app\").").file("rules/app", included);
            digests.addAll(project.modus("build", project.dir(), "app", "--json", "--provenance", "--push", "-t", name)
                    .args("--platform", "linux/amd64,linux/arm64")
                    .env("SOURCE_DATE_EPOCH", 86400)
                    .succeeds()
                    .digests());
        }

        JsonNode shown = Attested.byBuildx(engine, name);
        assertThat(digests).hasSize(2).containsOnly(shown.at("/Manifest/digest").asText());
        for (String architecture : List.of("amd64", "arm64")) {
            JsonNode provenance =
                    shown.path("Provenance").path("linux/" + architecture).path("SLSA");
            assertThat(Attested.dependencies(provenance))
                    .containsOnlyKeys("Modusfile", "rules/app", purl(base.tagged(), "latest", architecture));
            assertThat(provenance
                            .at("/buildDefinition/externalParameters/configSource/path")
                            .asText())
                    .isEqualTo("Modusfile");
            assertThat(provenance.toString()).doesNotContain("a step's text");
        }
    }

    @ParameterizedTest
    @MethodSource("onePerBuilder")
    void aStoredBaseIsNamedThoughItsTagHasMoved(Backend backend) {
        String name = backend.engine().registry() + "/moving-" + System.nanoTime();
        Project bases = Project.of("base(X) :- from(\"scratch\"), write(\"/version\", X).");
        Project project = Project.of("app :- from(\"%s\"), write(\"/which\", \"a\").".formatted(name));
        String first = bases.build("base(\"%s\")".formatted(name), "--push", "-t", name)
                .succeeds()
                .digests()
                .get(0);
        if (backend.name().equals("embedded")) {
            backend.build(project, "app", "-t", name + "-app", "-o", "oci:" + project.outside("whole"))
                    .succeeds();
        } else {
            backend.engine().docker("pull", name).succeeds();
        }
        bases.build("base(\"moved\")", "--push", "-t", name).succeeds();

        backend.build(project, "app", "--provenance", "--push", "-t", name + "-app")
                .succeeds();

        assertThat(Attested.dependencies(
                        Attested.byBuildx(backend.engine(), name + "-app").at("/Provenance/SLSA")))
                .containsEntry(purl(name + ":latest", "latest", "amd64"), first);
    }

    static List<Backend> onePerBuilder() {
        return List.of("embedded", "buildkit", "docker").stream()
                .map(name -> new Backend(name, Engine.any()))
                .toList();
    }

    @Test
    void anAnswerWhoseScanFailsIsNotPublished() {
        Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);
        Project project = Project.of("""
                app(X) :- (X = "crash"; X = "junk"; X = "silent"; X = "sound"), from("scratch"), write("/which", X).
                """);
        Path layout = project.outside("layout");

        try (Buildkitd builder = Buildkitd.beside(engine)) {
            Result result = project.build(
                            "app(X)", "--sbom=generator=" + scanner(engine), "--keep-going", "-o", "oci:" + layout)
                    .args("--builder", builder.address(), "-t", "scanned-" + System.nanoTime() + ":${X}")
                    .env("MODUS_BACKEND", "buildkit")
                    .fails();

            assertThat(result.err())
                    .contains("no catalogue", "exit code 3", "is no in-toto statement", "the scanner wrote nothing");
            assertThat(result.digests()).hasSize(1);
            String index = Io.get(() ->
                            Result.JSON.readTree(layout.resolve("index.json").toFile()))
                    .at("/manifests/0/digest")
                    .asText();
            assertThat(Attested.inLayout(layout, index)
                            .get(0)
                            .at("/predicate/name")
                            .asText())
                    .startsWith("sound");
        }
    }

    @Test
    void whatCannotBeMadeOrKeptIsSaidBeforeBuilding() {
        Project project = Project.of("app :- from(\"scratch\"), write(\"/which\", \"a\").");
        Path files = project.outside("files");

        assertThat(project.build("app", "--sbom").fails().err()).contains("this builder cannot do --sbom");
        assertThat(new Backend("buildkit", Engine.of(Flavour.NEWEST))
                        .build(project, "app", "--provenance", "-o", "files:" + files)
                        .fails()
                        .err())
                .contains("the provenance would be lost", "--push");
        assertThat(files).doesNotExist();
        assertThat(project.dataHome().resolve("modus/store")).doesNotExist();

        Path archive = project.outside("app.tar");
        Result built = project.build("app", "--provenance", "-o", "files:" + files, "-o", "tar:" + archive)
                .succeeds();
        Path unpacked = Io.tempDir();
        Command.of("tar", "-xf", archive, "-C", unpacked).succeeds();

        assertThat(built.err()).contains("cannot hold attestations", "`docker load` keeps them only");
        assertThat(files.resolve("app/which")).hasContent("a");
        assertThat(Attested.inLayout(unpacked, built.digests().get(0))).hasSize(1);
    }
}
