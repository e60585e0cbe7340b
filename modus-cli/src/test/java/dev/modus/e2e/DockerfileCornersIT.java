package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Corners in which an image could differ from Docker's without a word. Each is equal to it, or gives a warning. */
class DockerfileCornersIT {
    private final String repository = "corners-" + UUID.randomUUID();
    private final Engine engine = Engine.of(Flavour.NEWEST);
    private final Project project = Project.of("""
            base :- from("busybox"), set_workdir("/missing/below").
            app :- dockerfile(".").
            """).file("file", "content");

    private ImageContent buildx(Engine on, Object... options) {
        on.docker("buildx", "build", "--provenance=false", "-t", repository + ":buildx", project.dir())
                .args(options)
                .succeeds();
        return on.image(repository + ":buildx");
    }

    private Result build(Engine on, Object... options) {
        return project.build("app", "-t", repository + ":ours")
                .args(options)
                .on(on)
                .succeeds();
    }

    private Result assertBuilds(ImageContent expected, Engine on, Object... options) {
        Result result = build(on, options);
        assertThat(ImageFacts.differences(ImageFacts.of(expected), ImageFacts.of(on.image(repository + ":ours"))))
                .as("%s with %s", on, List.of(options))
                .isEmpty();
        return result;
    }

    @Test
    void theBasesMissingWorkingDirectoryGoesWithAMount() {
        project.file("Dockerfile", """
                FROM %s:base
                RUN --mount=source=file,target=file cat file >/copied
                RUN --mount=target=. --mount=type=tmpfs,target=/t ls >/listed
                RUN --mount=type=cache,target=a/b touch /last
                """.formatted(repository));
        project.build("base", "-t", repository + ":base").on(engine).succeeds();
        ImageContent expected = buildx(engine);
        assertThat(expected.files()).doesNotContainKey("/missing");

        assertBuilds(expected, engine, "--backend", "buildkit");
        assertBuilds(expected, engine, "--backend", "docker");
        project.modus("import", "Dockerfile", "-o", "Modusfile").succeeds();
        assertBuilds(expected, engine);
    }

    @ParameterizedTest
    @CsvSource({"NEWEST, /made/dir/file", "NEWEST_CONTAINERD, /made/dir"})
    void aLinkedCopyOntoADirectoryFollowsTheEnginesStore(Flavour flavour, String path) {
        project.file("Dockerfile", """
                FROM scratch
                COPY --chmod=700 file /made/dir/other
                COPY --link file /made/dir
                """);
        Engine store = Engine.of(flavour);
        ImageContent expected = buildx(store);
        assertThat(expected.text(path)).isEqualTo("content");

        assertBuilds(expected, store, "--backend", "docker");
    }

    /** Docker's own versions disagree about the indented line. Without its tabs, which is the advice, they do not. */
    @Test
    void anIndentedShebangCountsAndGivesAWarning() {
        String dockerfile = "FROM busybox\nRUN <<-EOF\n%s#!/bin/sh\n\techo $0 >/program\n\tEOF\n";
        project.file("Dockerfile", dockerfile.formatted(""));
        ImageContent expected = buildx(engine);
        assertThat(expected.text("/program")).isEqualTo("/dev/pipes/EOF\n");

        project.file("Dockerfile", dockerfile.formatted("\t"));
        assertThat(assertBuilds(expected, engine).err()).contains("Dockerfile:2:1: warning", "an indented #!");
    }

    @Test
    void carriageReturnsInAHereDocumentGiveAWarning() {
        project.file("Dockerfile", "FROM scratch\r\nCOPY file \\\r\n /file\r\nCOPY <<EOF /text\r\na\r\nEOF\r\n");
        assertThat(buildx(engine).text("/text")).isEqualTo("a\r\n");

        for (Result result :
                List.of(build(engine), project.modus("import", "Dockerfile").succeeds())) {
            assertThat(result.err())
                    .containsOnlyOnce("warning")
                    .contains("Dockerfile:4:1", "whereas Docker keeps them");
        }
        assertThat(engine.image(repository + ":ours").text("/text")).isEqualTo("a\n");
    }

    @Test
    void aProxyGivenAsAParameterGivesAWarningWhoseAdviceWorks() {
        project.file("Dockerfile", """
                FROM busybox
                RUN echo %s $no_proxy $NO_PROXY >/before
                ARG no_proxy
                RUN echo $no_proxy $NO_PROXY >/after
                """.formatted(repository));
        ImageContent expected = buildx(engine, "--build-arg", "no_proxy=example.test");
        project.modus("import", "Dockerfile", "-o", "Modusfile").succeeds();

        assertThat(project.modus("plan", ".", "--set", "no_proxy=example.test")
                        .succeeds()
                        .err())
                .contains("warning: --set no_proxy reaches only", "--docker-flags '--build-arg no_proxy=URL'");
        assertBuilds(expected, engine, "--docker-flags", "--build-arg no_proxy=example.test");
    }
}
