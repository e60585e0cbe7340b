package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** {@code dockerfile(...)} and an import give Docker's image on a base that lacks what the Dockerfile counts on. */
class DockerfileBasesIT {
    private final String repository = "bases-" + UUID.randomUUID();
    private final Engine engine = Engine.of(Flavour.NEWEST);

    @Test
    void unsetOwnersAreRootAndAMissingWorkingDirectoryStaysMissing() {
        Project project = Project.of("""
                        base :- from("busybox"), set_workdir("/missing").
                        app :- dockerfile(".").
                        """).file("file", "").file("Dockerfile", """
                        FROM %s:base
                        COPY --chown=$USER_ID:$GROUP_ID file /neither
                        COPY --chown=7:$GROUP_ID file /no-group
                        COPY --chown=7: file /empty-group
                        COPY --chown=$USER_ID:8 file /no-user
                        COPY --chown=$USER_ID file /no-owner
                        WORKDIR //with/./slash/
                        COPY file .
                        WORKDIR $UNSET
                        COPY file last
                        """.formatted(repository));
        project.build("base", "-t", repository + ":base").on(engine).succeeds();
        engine.docker("buildx", "build", "-t", repository + ":docker", project.dir())
                .succeeds();
        List<String> expected = facts("docker");
        assertThat(expected).noneMatch(line -> line.startsWith("/missing"));

        for (String backend : List.of("buildkit", "docker")) {
            project.build("app", "-t", repository + ":" + backend, "--backend", backend)
                    .on(engine)
                    .succeeds();
            assertThat(ImageFacts.differences(expected, facts(backend)))
                    .as(backend)
                    .isEmpty();
        }
        project.modus("import", "Dockerfile", "-o", "Modusfile").succeeds();
        project.build("app", "-t", repository + ":imported").on(engine).succeeds();
        // An import leaves out the layer of a WORKDIR if the next layer makes the directory.
        assertThat(ImageFacts.differences(expected, facts("imported")))
                .allMatch(line -> line.startsWith(ImageFacts.LAYERS, 2));
    }

    private List<String> facts(String tag) {
        return ImageFacts.of(engine.image(repository + ":" + tag));
    }
}
