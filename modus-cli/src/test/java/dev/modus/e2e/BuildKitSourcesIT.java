package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@link InstructionsIT} cannot show of BuildKit's sources and mounts: faults, caching, merges and annotations. */
class BuildKitSourcesIT {
    private final String unique = UUID.randomUUID().toString();

    @ParameterizedTest
    @EnumSource(names = {"DOCKER20", "NEWEST"})
    void aFaultNamesItsStepAndCauseButNoCredentials(Flavour flavour) {
        Engine engine = Engine.of(flavour);
        try (WebServer web = new WebServer().into(engine)) {
            web.file("/file", unique).cut("/cut", new byte[100_000]).protect("/", "user", "hunter2");
            new GitRepository(web, "/app.git").shell("echo one >version; commit one");
            Project project = Project.of(
                    """
                    app("missing") :- download("WEB/missing").
                    app("checked") :- download("WEB/absent", "sha256:ZEROS").
                    app("wrong") :- download("WEB/file", "sha256:ZEROS").
                    app("cut") :- download("WEB/cut").
                    app("ref") :- git("WEB/app.git", "nowhere").
                    app("secret") :- from("alpine"), run(":")::with_secret("id${PATH:+s}", "/tmp/id")::expand.
                    app("source") :- from("alpine"), copy("file${PATH:+s}", "/")::expand.
                    app("mount") :- from("alpine"), from("alpine")::mount("/none", "/mnt"), run(":").
                    app("program") :- from("alpine"), run(["nosuch"]).
                    app("good") :- git("WEB/app.git", "main", ["keep-git-dir"]), download("WEB/file")::copy("/", "/").
                    """.replace("WEB", "http://user:hunter2@" + web.address()).replace("ZEROS", "0".repeat(64)));

            Result result = project.build("app(X)", "--keep-going", "-t", unique + ":${X}")
                    .on(engine)
                    .fails();

            List<String> errors = List.of(result.err().split("(?m)^(?=\\S+: error)", -1));
            List<String> causes = List.of(
                    "HTTP status 404",
                    "HTTP status 404",
                    "the file's checksum is sha256:",
                    "cut short",
                    "no branch, tag or commit \"nowhere\"",
                    "needs the secret \"ids\"",
                    "\"files\" is not in the context",
                    "\"/none\" is not in the image that it is mounted from",
                    "the image has no nosuch");
            for (int i = 0; i < causes.size(); i++) {
                String place = "Modusfile:" + (i + 1) + ":";
                String cause = causes.get(i);
                assertThat(errors).anySatisfy(error -> assertThat(error).contains(place, cause));
            }
            ImageContent good = engine.image(unique + ":good");
            assertThat(good.text("/file")).isEqualTo(unique);
            assertThat(result.out() + result.err() + good.json() + good.text("/.git/config"))
                    .doesNotContain("hunter2");
        }
    }

    @Test
    void anOldEngineRefusesAnArchiveByItsContentOrElseWarns() {
        Project project = Project.of("""
                app("zstd") :- from("scratch"), unpack("z*", "/").
                app("owner") :- from("scratch"), unpack("bundle", "/")::chown("1").
                app("unseen") :- from("scratch"), (from("scratch"), copy("bundle", "/"))::unpack("/bundle", "/")::chown("1").
                app("text") :- from("scratch"), unpack("text", "/")::chown("1").
                """).file("text", unique);
        project.shell("tar cf bundle text; zstd -q bundle -o zipped").succeeds();

        Result result = project.build("app(X)", "--keep-going", "-t", unique + ":${X}")
                .on(Engine.of(Flavour.DOCKER20))
                .fails();

        assertThat(result.err())
                .containsPattern("Modusfile:1:.*error.*zstd archive")
                .containsPattern("Modusfile:2:.*error.*with `::chown`")
                .containsPattern("Modusfile:3:.*warning.*keep their own owners")
                .doesNotContain("Modusfile:4:")
                .contains("2 of 4 images could not be built");
    }

    @Test
    void aStepRunsAgainOnlyWhenTheFilesThatItSeesChange() {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project project = Project.of("""
                app("mount") :- from("alpine"), mount("seen", "/mnt"), run("STAMP").
                app("named") :- from("alpine"), context("named")::mount("seen", "/mnt/named"), run("STAMP").
                app("base") :- context("named"), from("alpine")::copy("/", "/"), run("STAMP").
                """.replace("STAMP", "cat /proc/sys/kernel/random/uuid >/stamp"));
        for (String file : List.of("seen/a", "other", "named/seen/a", "named/other")) {
            project.file(file, unique);
        }
        Command build = project.build("app(X)", "--json", "-t", unique + ":${X}", "--build-context", "named=named")
                .on(engine);
        List<String> first = build.succeeds().digests();

        project.file("other", "changed").file("named/seen/a", unique);
        // The answers are in the order base, mount, named. A busy engine now and then gives a whole context a new
        // checksum
        // though no file has changed, so the first may be built again.
        List<String> second = build.succeeds().digests();
        assertThat(second.subList(1, 3)).isEqualTo(first.subList(1, 3));

        project.file("seen/a", "changed").file("named/other", "changed");
        List<String> changed = build.succeeds().digests();
        assertThat(changed.subList(0, 2)).doesNotContainAnyElementsOf(second);
        assertThat(changed.get(2)).isEqualTo(first.get(2));
    }

    @Test
    void aBaseOfFilesHasItsLineInTheHistory() {
        Engine engine = Engine.of(Flavour.NEWEST);
        Project.of("app :- context(\"named\"), copy(\"named\", \"/again\").")
                .file("named/a", unique)
                .build("app", "-t", unique, "--build-context", "named=named")
                .on(engine)
                .succeeds();

        String history = engine.docker("history", "--no-trunc", "--format", "{{.Size}} {{.CreatedBy}}", unique)
                .succeeds()
                .out();

        assertThat(history.lines().filter(line -> !line.startsWith("0B")).map(line -> line.split(" ", 2)[1]))
                .containsExactly("copy(\"named\", \"/again\")", "context(\"named\")");
    }

    @Test
    void aMergeGivesWhatItsPartsGiveOrSaysWhyNot() {
        Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);
        Project project = Project.of("""
                files :- write("/etc/passwd", "root:x:0:0::/:\\ndaemon:x:2:3::/:\\n"), mkdir("/made/deep")::chown("5:6"), write("/made/text", "text")::chmod("u+x")::chown("daemon"),
                    copy(["a", "tree"], "/both/")::exclude(["*.md"])::chmod("g+w"), copy(["a", "tree"], "/both"),
                    unpack("tree.tar", "/unpacked"), copy("tree/b", "/kept")::parents.
                runs :- script("#!/bin/sh\\necho one >>/log"), script("#!/bin/sh\\necho two >>/log"), run(["touch", "/$A"]).
                linked :- copy("a", "/tmp/a")::link.
                app("all") :- from("alpine"), files, runs.
                app("all-merged") :- from("alpine"), (files, runs)::merge.
                app("files") :- from("alpine"), files, linked.
                app("files-merged") :- from("alpine"), (files, linked)::merge.
                app("link") :- from("alpine"), (linked, runs)::merge.
                app("over") :- from("alpine"), (run("mkdir /tree"), unpack("tree.tar", "/"))::merge.
                app("capable") :- from("alpine"), (unpack("capable.tar", "/UNIQUE"), run(":"))::merge.
                """.replace("UNIQUE", unique))
                .file("a", "a")
                .file("tree/b", "b")
                .file("tree/c.md", "c");
        project.shell(
                        "tar cf tree.tar tree; tar cf capable.tar --format=pax --pax-option=SCHILY.xattr.user.note:=kept tree/b")
                .succeeds();

        Result result = project.build("app(X)", "--keep-going", "-t", unique + ":${X}")
                .on(engine)
                .fails();

        assertThat(result.err())
                .contains(
                        "leave out `::link`",
                        "/tree exists already",
                        "b loses its attribute user.note",
                        "2 of 7 images could not be built");
        for (String name : List.of(unique + ":all", unique + ":files")) {
            List<ImageContent> images = engine.images(List.of(name, name + "-merged"));
            assertThat(images.get(1).files()).isEqualTo(images.get(0).files());
            assertThat(images.get(1).layerCount())
                    .as("the layer of the base, and that of the merge")
                    .isEqualTo(2);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NEWEST", "NEWEST_CONTAINERD"})
    void annotationsReachOutputsAndPushesFromEveryStore(Flavour flavour) {
        Engine engine = Engine.of(flavour);
        Project project = Project.of(
                "app :- from(\"scratch\", \"linux/s390x\"), write(\"/a\", \"a\"), set_annotation(\"note\", \"kept\").");
        String tag = engine.registry() + "/" + unique;
        Path layout = project.outside("layout");

        Result stored = project.build("app", "-t", tag).on(engine).succeeds();
        project.build("app", "-t", tag, "--push", "-o", "oci:" + layout)
                .on(engine)
                .succeeds();

        assertThat(stored.err()).contains("makes it an image for linux/s390x");
        assertThat(stored.err().contains("cannot keep the annotations")).isEqualTo(engine.is(Flavour.NEWEST));
        JsonNode descriptor = read(layout.resolve("index.json")).at("/manifests/0");
        assertThat(descriptor.at("/platform/architecture").asText()).isEqualTo("s390x");
        JsonNode manifest = read(
                layout.resolve("blobs/" + descriptor.path("digest").asText().replace(':', '/')));
        assertThat(manifest.at("/annotations/note").asText()).isEqualTo("kept");
        assertThat(engine.docker("buildx", "imagetools", "inspect", "--raw", tag)
                        .succeeds()
                        .json())
                .isEqualTo(manifest);
    }

    private static JsonNode read(Path file) {
        return Io.get(() -> new ObjectMapper().readTree(file.toFile()));
    }
}
