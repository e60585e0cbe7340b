package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The import of what bake prints builds the images that bake builds. */
class BakeImportIT {
    private static final String BAKE = """
            variable "REPOSITORY" {}
            group "default" { targets = ["app", "plain"] }
            target "base" {
              name = "base-${flavour}"
              matrix = { flavour = ["red", "blue"] }
              context = "base"
              args = { FLAVOUR = flavour }
              labels = { base = flavour }
              tags = ["${REPOSITORY}:base-${flavour}"]
            }
            target "app" {
              name = "app-${flavour}"
              matrix = { flavour = ["red", "blue"] }
              args = { TEXT = "$${HOME} \\"${flavour}\\"" }
              labels = { flavour = flavour }
              contexts = { busybox = "target:base-${flavour}", replaced = "docker-image://alpine:3.17", notes = "notes" }
              tags = ["${REPOSITORY}:${flavour}"]
            }
            target "plain" {
              target = "replaced"
              tags = ["${REPOSITORY}:plain"]
            }
            """;

    private static final String COMPOSE = """
            services:
              green:
                image: ${REPOSITORY}:green
                build: {context: base, args: {FLAVOUR: green}}
            """;

    private final Engine engine = Engine.of(Flavour.NEWEST);
    private final Project project = Project.of("")
            .file("docker-bake.hcl", BAKE)
            .file("compose.yaml", COMPOSE)
            .file("notes/note", "from a folder")
            .file("base/Dockerfile", "FROM busybox\nARG FLAVOUR\nENV FLAVOUR=$FLAVOUR")
            .file("Dockerfile", """
                    FROM busybox AS replaced
                    LABEL stage=kept
                    FROM busybox:latest
                    ARG TEXT
                    ENV TEXT=$TEXT
                    COPY --from=replaced /etc/alpine-release /$FLAVOUR
                    COPY --from=notes note /
                    """);

    @Test
    void anImportBuildsWhatBakeBuilds() {
        String docker = "bake-" + UUID.randomUUID();
        String ours = "import-" + UUID.randomUUID();
        bake(docker, "--load");

        Result imported = project.modus("import", "-", "-o", "Modusfile")
                .stdin(bake(ours, "--print").out())
                .succeeds();
        assertThat(imported.err()).isEmpty();
        assertThat(project.modus("check", ".").succeeds().err()).doesNotContain("warning");
        assertThat(project.read("Modusfile")).contains("--build-context notes=notes");
        Result built = project.modus("build", ".", "--build-context", "notes=notes")
                .on(engine)
                .succeeds();

        assertThat(built.err()).doesNotContain("warning");
        assertThat(facts(ours)).isEqualTo(facts(docker));
    }

    private Result bake(String repository, String mode) {
        return engine.docker("buildx", "bake", mode, "default", "green")
                .env("REPOSITORY", repository)
                .in(project.dir())
                .succeeds();
    }

    private List<List<String>> facts(String repository) {
        List<String> names = Stream.of("red", "blue", "plain", "green")
                .map(tag -> repository + ":" + tag)
                .toList();
        return engine.images(names).stream()
                .map(image -> ImageFacts.of(image).stream().sorted().toList())
                .toList();
    }
}
