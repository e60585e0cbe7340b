package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.util.Text;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** Each file of {@code dockerfiles.yaml} gives Docker's image, through {@code dockerfile(...)} and through its import. */
class DockerfileIT {
    private static final List<InstructionCase> CASES = cases();
    private static InstructionInputs inputs;
    private static InstructionOracle oracle;

    // Tags are unique, because other runs of the tests may share the engines.
    private final String repository = "dockerfiles-" + UUID.randomUUID();
    private final Engine engine = Engine.of(Flavour.NEWEST);

    @BeforeAll
    static void buildWithDocker() {
        inputs = new InstructionInputs();
        oracle = new InstructionOracle(inputs);
        oracle.prepare(CASES);
    }

    @AfterAll
    static void stopTheServers() {
        inputs.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker"})
    void aRuleBuildsWhatDockerBuilds(String backend) {
        String facts = CASES.stream()
                .map(each -> Text.literal("name", List.of(each.name())) + ".\n")
                .collect(Collectors.joining());
        Project project = project(facts + "case(X) :- name(X), dockerfile(\".\", [f\"--file=dockerfiles/${X}\"]).");
        build(project, backend, "case(X)", "-t", repository + ":${X}");
        CASES.forEach(each -> assertThat(differences(each))
                .as("only Docker's %s has (-), and only ours (+)", each)
                .isEmpty());
    }

    @Test
    void anImportBuildsWhatDockerBuilds() {
        Project project = project("");
        for (InstructionCase each : CASES) {
            project.modus("import", "dockerfiles/" + each, "-o", "Modusfile").succeeds();
            build(project, "buildkit", "-t", repository + ":" + each);
            // An import leaves out the layer of a WORKDIR if the next layer makes the directory.
            assertThat(differences(each))
                    .as("only Docker's %s has (-), and only ours (+)", each)
                    .allMatch(line -> line.startsWith(ImageFacts.LAYERS, 2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"buildkit", "docker"})
    void chainedFoldersHaveTheirOwnIgnoreFiles(String backend) {
        Project project = Project.of("""
                        dockerfile_image("example/base") :- dockerfile("base").
                        app :- dockerfile("app", ["--file=../app.Dockerfile"]).
                        """)
                .file(".dockerignore", "**/kept")
                .file("base/Dockerfile", "FROM scratch\nCOPY . /base\n")
                .file("base/.dockerignore", "hidden\n.dockerignore")
                .file("base/kept", "")
                .file("base/hidden", "")
                .file("app.Dockerfile", "FROM example/base\nCOPY . /app\n")
                .file("app.Dockerfile.dockerignore", "hidden\n.dockerignore")
                .file("app/.dockerignore", "kept")
                .file("app/kept", "")
                .file("app/hidden", "");
        build(project, backend, "app", "-t", repository);
        assertThat(engine.images(List.of(repository + ":latest")).get(0).files().keySet())
                .filteredOn(path -> path.matches("/(base|app)/.*"))
                .containsExactlyInAnyOrder("/base/Dockerfile", "/base/kept", "/app/kept");
    }

    private Project project(String modusfile) {
        Project project = inputs.project(modusfile, engine);
        CASES.forEach(each -> project.file("dockerfiles/" + each, inputs.filledIn(each.dockerfile(), engine)));
        return project;
    }

    private void build(Project project, String backend, Object... arguments) {
        project.modus("build", ".")
                .args(arguments)
                .args("--backend", backend, "--secret", inputs.secret())
                .on(engine)
                .succeeds();
    }

    private List<String> differences(InstructionCase each) {
        return ImageFacts.differences(
                oracle.facts(each),
                ImageFacts.of(engine.images(List.of(repository + ":" + each)).get(0)));
    }

    private static List<InstructionCase> cases() {
        JsonNode files = Result.JSON.valueToTree(new Load(LoadSettings.builder().build())
                .loadFromInputStream(DockerfileIT.class.getResourceAsStream("dockerfiles.yaml")));
        return files.properties().stream()
                .map(file -> new InstructionCase(
                        file.getKey(), Result.JSON.createObjectNode().set("dockerfile", file.getValue())))
                .toList();
    }
}
