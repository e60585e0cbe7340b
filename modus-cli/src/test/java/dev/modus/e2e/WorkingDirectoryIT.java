package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The next layer makes a missing working directory, with the same owner on every builder and in a Dockerfile. */
class WorkingDirectoryIT {
    /** The owner of {@code /srv/app} in each case of {@code workdirs.Modusfile}. */
    private static final Map<String, String> OWNERS = new TreeMap<>(Map.ofEntries(
            Map.entry("into", "0:0"),
            Map.entry("beside", "1234:1234"),
            Map.entry("chown", "7:8"),
            Map.entry("name", "55:66"),
            Map.entry("name-later", "0:0"),
            Map.entry("no-match", "0:0"),
            Map.entry("merged", "1234:1234"),
            Map.entry("then-run", "1234:1234"),
            Map.entry("run", "1234:0"),
            Map.entry("run-listed", "55:66"),
            Map.entry("in-user", "55:66"),
            Map.entry("in-root", "55:66"),
            Map.entry("elsewhere", "0:0"),
            Map.entry("cached", "55:66"),
            Map.entry("script", "55:66")));

    @ParameterizedTest
    @MethodSource("dev.modus.e2e.Backend#all")
    void onEveryBuilder(Backend backend) {
        Project project = project(backend.engine());
        boolean embedded = backend.name().equals("embedded");
        Path layout = project.outside("layout");
        Result result = backend.build(project, embedded ? "copies(X)" : "all(X)", "--keep-going")
                .args(embedded ? List.of("--output", "oci:" + layout) : List.of())
                .succeeds();
        assertThat(result.digests()).hasSize(embedded ? 7 : OWNERS.size());
        List<ImageContent> images = embedded
                ? result.digests().stream()
                        .map(digest -> ImageContent.fromLayout(layout, digest))
                        .toList()
                : backend.engine().images(result.digests());
        for (int i = 0; i < images.size(); i++) {
            check(result.json().get(i).get("args").get(0).asText(), images.get(i));
        }
    }

    @Test
    void inADockerfile() {
        Engine engine = Engine.any();
        Project project = project(engine);
        project.modus("transpile", ".", "all(X)", "-t", "workdir:${X}", "-o", "Dockerfile", "--bake", "bake.json")
                .succeeds();
        engine.docker("buildx", "bake", "--load", "-f", "bake.json")
                .in(project.dir())
                .succeeds();
        List<String> names = List.copyOf(OWNERS.keySet());
        List<ImageContent> images =
                engine.images(names.stream().map(name -> "workdir:" + name).toList());
        for (int i = 0; i < images.size(); i++) {
            check(names.get(i), images.get(i));
        }
    }

    private static void check(String name, ImageContent image) {
        for (String path : List.of("/srv", "/srv/app")) {
            assertThat(image.files().get(path))
                    .as("%s in the case %s", path, name)
                    .hasToString("755 " + OWNERS.get(name) + " directory");
        }
        assertThat(image.files().keySet()).doesNotContain("/unused");
        assertThat(image.config().path("WorkingDir").asText()).isEqualTo("/srv/app");
    }

    private static Project project(Engine engine) {
        byte[] rules = Io.get(() -> WorkingDirectoryIT.class
                .getResourceAsStream("workdirs.Modusfile")
                .readAllBytes());
        return Project.of(new String(rules, UTF_8) + "base :- from(\"" + engine.base("alpine") + "\").")
                .file("n", "n")
                .file("passwd", "root:x:0:0::/:/bin/sh\napp:x:55:66::/:/bin/sh\n");
    }
}
