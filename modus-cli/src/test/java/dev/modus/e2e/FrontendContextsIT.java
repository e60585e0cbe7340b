package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What the frontend reads from Docker's client. Its image is made of the jar, which is quicker than {@link ImageIT}'s. */
class FrontendContextsIT {
    @Test
    void servesNamedContextsAndExpandedSources() {
        Engine engine = JavaStandIn.engine();
        String name = "frontend-" + UUID.randomUUID();
        Project image = new Project().file("Dockerfile", """
                FROM %s
                COPY modus.jar /
                LABEL moby.buildkit.frontend.caps=moby.buildkit.frontend.contexts
                ENTRYPOINT ["java", "-XX:TieredStopAtLevel=1", "-jar", "/modus.jar"]
                """.formatted(JavaStandIn.RUNTIME_IMAGE));
        Command.of("cp", Checkout.JAR, image.dir()).succeeds();
        engine.docker("build", "-t", name, image.dir()).succeeds();
        Project project = Project.of("# syntax=" + name + "\n" + """
                app :- context("base"), copy("file${PATH:+s}", "/")::expand, context("named")::copy("/", "/named"),
                    mount("files", "/tmp/mounted"), run("cp /tmp/mounted /seen"), dockerfile("other")::copy("/", "/folder").
                """)
                .file("files", "expanded")
                .file("other/kept", "kept")
                .file("other/hidden", "")
                .file("other/Dockerfile", "FROM scratch\nCOPY . /\n")
                .file("other/.dockerignore", "hidden");

        // No registry has this tag, so only the lock can make it a base.
        String gone = engine.base("alpine") + ":gone";
        project.modus("lock", "--build-context", "base=docker-image://" + engine.base("alpine"))
                .succeeds();
        project.file("Modusfile.lock", project.read("Modusfile.lock").replace(":latest ", ":gone "))
                .file("Modusfile", project.read("Modusfile").replace("app :- context(\"base\"),", """
                        app :- context("base"), from("%s")::copy("/etc", "/locked"),""".formatted(gone)));

        engine.docker("build", "-f", "Modusfile", "--target", "app", "-t", name + ":app", ".")
                .args("--build-context", "base=docker-image://" + gone, "--build-context", "named=other")
                .in(project.dir())
                .succeeds();

        ImageContent built = engine.image(name + ":app");
        assertThat(built.text("/files")).isEqualTo("expanded").isEqualTo(built.text("/seen"));
        assertThat(built.files())
                .containsKeys("/locked", "/named/kept", "/folder/kept")
                .doesNotContainKeys("/named/hidden", "/folder/hidden");
    }
}
