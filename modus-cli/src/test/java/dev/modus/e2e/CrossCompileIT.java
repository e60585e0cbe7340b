package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** One build for three platforms gives the index that Docker gives, with no emulator, and shares what it can. */
class CrossCompileIT {
    private static final String PLATFORMS = "linux/amd64,linux/arm64,linux/arm/v7";

    /** The shared step leaves a random number, which is the same on all platforms only if it ran once. */
    private static final String COMPILED = """
            compiled :-
                from("%s", "build"),
                run("cat /proc/sys/kernel/random/uuid >/once # %s"),
                target_platform(Os, Arch, Variant), build_platform(BuildOs, BuildArch),
                run(f"echo ${Os} ${Arch} ${Variant} on ${BuildOs} ${BuildArch} >/program").
            """;

    /** The same with no run. The download is the shared step. */
    private static final String WRITTEN = """
            compiled :-
                from("%s", "build"),
                download("%s")::copy("/once", "/once")::chmod("644"),
                target_platform(Os, Arch, Variant), build_platform(BuildOs, BuildArch),
                (Variant = "" -> Target = Arch ; Target = f"${Arch} ${Variant}"),
                write("/program", f"${Os} ${Target} on ${BuildOs} ${BuildArch}\\n").
            """;

    private static final String APP = """
            app :- from("scratch"), compiled::copy(["/program", "/once"], "/"), set_annotation("org.example.kind", "cross").
            """;

    private static final String DOCKERFILE = """
            FROM --platform=$BUILDPLATFORM alpine AS compiled
            RUN echo >/once
            ARG TARGETOS TARGETARCH TARGETVARIANT BUILDOS BUILDARCH
            RUN echo $TARGETOS $TARGETARCH $TARGETVARIANT on $BUILDOS $BUILDARCH >/program
            FROM scratch
            COPY --from=compiled /program /once /
            """;

    private static List<List<String>> dockers;

    @Test
    void buildKit() {
        onEngine(Flavour.NEWEST, "buildkit");
    }

    @Test
    void buildKitOnContainerd() {
        onEngine(Flavour.NEWEST_CONTAINERD, "buildkit");
    }

    @Test
    void buildKitOnDocker20() {
        onEngine(Flavour.DOCKER20, "buildkit");
    }

    @Test
    void engineApi() {
        onEngine(Flavour.NEWEST, "docker");
    }

    @Test
    void embedded() {
        try (WebServer web = new WebServer().file("/once", "once")) {
            Project project = Project.of(WRITTEN.formatted(Engine.any().base("alpine"), web.url("/once")) + APP);

            assertAsDocker(build(project), project);

            assertThat(web.requests("/once")).isOne();
        }
    }

    private static void onEngine(Flavour flavour, String backend) {
        Engine engine = Engine.of(flavour);
        Project project = Project.of(COMPILED.formatted(engine.base("alpine"), UUID.randomUUID()) + APP);

        assertAsDocker(build(project).args("--backend", backend).on(engine), project);
    }

    private static Command build(Project project) {
        return project.build("app", "--platform", PLATFORMS, "--output", "oci:" + project.outside("layout"));
    }

    private static void assertAsDocker(Command build, Project project) {
        build.succeeds();
        Path layout = project.outside("layout");

        assertThat(facts(layout)).containsExactlyInAnyOrderElementsOf(dockers());
        assertThat(manifests(layout).stream()
                        .map(manifest -> image(layout, manifest).text("/once"))
                        .distinct())
                .hasSize(1);
    }

    private static List<List<String>> dockers() {
        if (dockers == null) {
            Path layout = Io.tempDir().resolve("layout");
            Engine.of(Flavour.NEWEST_CONTAINERD)
                    .docker("buildx", "build", "--platform", PLATFORMS, "--provenance=false")
                    .args("--annotation", "org.example.kind=cross", "-o", "type=oci,tar=false,dest=" + layout, "-")
                    .stdin(DOCKERFILE)
                    .succeeds();
            dockers = facts(layout);
        }
        return dockers;
    }

    private static List<List<String>> facts(Path layout) {
        List<List<String>> all = new ArrayList<>();
        for (JsonNode manifest : manifests(layout)) {
            List<String> facts = ImageFacts.of(image(layout, manifest));
            facts.removeIf(line -> line.startsWith("/once "));
            facts.add("listed as " + manifest.at("/platform/architecture") + manifest.at("/platform/variant"));
            facts.add("annotation " + blob(layout, manifest).at("/annotations/org.example.kind"));
            all.add(facts);
        }
        return all;
    }

    /** The entries of the layout's one index. */
    private static List<JsonNode> manifests(Path layout) {
        JsonNode top = json(layout.resolve("index.json")).get("manifests");
        assertThat(top).hasSize(1);
        List<JsonNode> manifests = new ArrayList<>();
        blob(layout, top.get(0)).get("manifests").forEach(manifests::add);
        return manifests;
    }

    private static ImageContent image(Path layout, JsonNode descriptor) {
        return ImageContent.fromLayout(layout, descriptor.get("digest").asText());
    }

    private static JsonNode blob(Path layout, JsonNode descriptor) {
        return json(layout.resolve("blobs/" + descriptor.get("digest").asText().replace(':', '/')));
    }

    private static JsonNode json(Path file) {
        return Io.get(() -> Result.JSON.readTree(file.toFile()));
    }
}
