package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The image of Modus itself, built from the sources by the Dockerfile and by the Modusfile, on stand-in bases. */
class ImageIT {
    private static final String IMAGE = "modus:dockerfile";

    private static Engine engine;

    @BeforeAll
    static void buildBothWays() {
        engine = JavaStandIn.engine();
        String repository = engine.docker("run", "-d", "--network=host")
                .args("-v", System.getProperty("maven.repository") + ":/repository:ro", "busybox")
                .args("httpd", "-f", "-p", JavaStandIn.REPOSITORY, "-h", "/repository")
                .succeeds()
                .out()
                .strip();
        try (Running docker = engine.docker("build", "--network=host", "-t", IMAGE, Checkout.ROOT)
                .start()) {
            new Project()
                    .modus("build", ".", "modus", "-f", "examples/modus/Modusfile", "--network=host")
                    .in(Checkout.ROOT)
                    .on(engine)
                    .succeeds();
            docker.await().exits(0);
        } finally {
            engine.docker("rm", "-f", repository).succeeds();
        }
    }

    @Test
    void bothWaysGiveTheSameProgramAndSettings() {
        List<String> descriptions = List.of(IMAGE, "modus:latest").stream()
                .map(image -> engine.docker(
                                        "inspect",
                                        "-f",
                                        "{{with .Config}}{{.Entrypoint}} {{.Cmd}} {{.Env}} {{.WorkingDir}}"
                                                + " {{index .Labels \"moby.buildkit.frontend.network.none\"}}{{end}}",
                                        image)
                                .succeeds()
                                .out()
                        + engine.docker("run", "--rm", "--entrypoint=sh", image, "-c")
                                .args("cd /opt/modus && find . | sort && sha256sum bin/modus lib/modus.jar")
                                .succeeds()
                                .out())
                .toList();

        assertThat(descriptions.get(0)).contains("./lib/cds/modus.jsa").isEqualTo(descriptions.get(1));
    }

    @Test
    void buildsImagesForAnyUserWithNoEngine() {
        assertThat(engine.run(IMAGE).exits(0).out()).contains("Usage: modus");

        Result result = engine.docker("run", "--rm", "--network=none", "--user=65534", "-e", "HOME=/tmp")
                .args("-e", "MODUS_BACKEND=embedded", "-v", Checkout.ROOT.resolve("examples/hello") + ":/work:ro")
                .args(IMAGE, "build", ".", "app(X)", "--json")
                .succeeds();

        assertThat(result.digests()).hasSize(3);
    }

    @Test
    void isAFrontendForPlainDockerBuild() {
        Project project = Project.copyOf("examples/matrix");
        project.file("Modusfile", "# syntax=" + IMAGE + "\n" + project.read("Modusfile"));

        engine.docker("build", "-f", "Modusfile", "--target", "app(\"debian\", \"release\")", "-t", "fronted", ".")
                .in(project.dir())
                .succeeds();
        Result unknown = engine.docker("build", "-f", "Modusfile", "--target", "app(\"debian\", \"relase\")", ".")
                .in(project.dir())
                .fails();

        assertThat(engine.run("fronted").out()).isEqualTo("Hello, world, from debian\n");
        assertThat(unknown.err()).contains("relase", "\"release\"");
    }
}
