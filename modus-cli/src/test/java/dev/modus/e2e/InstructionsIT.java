package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Every builder gives the image that {@code docker buildx} builds, for each case of {@code instructions.yaml}. For quick
 * runs, {@code -Dmodus.cases=REGEX} selects cases, and {@code -Dmodus.oracle=FOLDER} keeps Docker's results.
 */
class InstructionsIT {
    private static InstructionInputs inputs;
    private static InstructionOracle oracle;

    // Tags are unique, because other runs of the tests may share the engines.
    private final String repository = "instructions-" + UUID.randomUUID();

    @BeforeAll
    static void buildTheDockerfiles() {
        inputs = new InstructionInputs();
        oracle = new InstructionOracle(inputs);
        oracle.prepare(InstructionCase.selected());
    }

    @AfterAll
    static void stopTheServers() {
        inputs.close();
    }

    @Test
    void buildKit() {
        onEngine(Engine.of(Flavour.NEWEST), "buildkit", "newest");
    }

    @Test
    void buildKitOnContainerd() {
        onEngine(Engine.of(Flavour.NEWEST_CONTAINERD), "buildkit", "containerd");
    }

    @Test
    void buildKitOnDocker20() {
        onEngine(Engine.of(Flavour.DOCKER20), "buildkit", "docker20");
    }

    @Test
    void engineApi() {
        onEngine(Engine.of(Flavour.NEWEST), "docker", "docker");
    }

    @Test
    void embedded() {
        Engine engine = Engine.of(Flavour.NEWEST);
        List<InstructionCase> cases = cases(each -> !each.hasRun());
        Path layout = Io.tempDir().resolve("layout");
        Result result = build(cases, engine).args("--output", "oci:" + layout).run();
        compare(
                "embedded",
                cases,
                result,
                tags -> tags.stream()
                        .map(tag -> ImageContent.fromLayout(layout, tag))
                        .toList());
    }

    @Test
    void transpiled() {
        Engine engine = Engine.of(Flavour.NEWEST);
        List<InstructionCase> cases =
                cases(each -> each.data().path("transpiles").asBoolean(true));
        Project project = project(cases, engine);
        Path bake = project.outside("bake.json");
        project.modus("transpile", ".", "case(X)", "-t", repository + ":${X}", "--bake", bake, "-o", "Dockerfile")
                .args(inputs.contextFlags(engine))
                .succeeds();
        oracle.bake(engine, project).args("-f", bake).succeeds();
        List<ImageContent> images = engine.images(tags(cases));
        List<String> faults = new ArrayList<>();
        cases.forEach(each -> faults.addAll(differences(each, images.get(cases.indexOf(each)))));
        // A Dockerfile may need a layer of its own for a directory, so it can have one more.
        for (InstructionCase each : cases) {
            String fewer = each + ": - " + ImageFacts.LAYERS
                    + (images.get(cases.indexOf(each)).layerCount() - 1);
            if (faults.contains(fewer)) {
                faults.removeIf(fault -> fault.matches(each + ": . " + ImageFacts.LAYERS + ".*"));
            }
        }
        assertNone(faults);
    }

    private void onEngine(Engine engine, String backend, String builder) {
        List<InstructionCase> cases = cases(each -> !(engine.is(Flavour.DOCKER20)
                && each.data().path("makes-mount-points").asBoolean()));
        Result result = build(cases, engine)
                .args("--backend", backend, "--secret", inputs.secret(), "--ssh", inputs.ssh())
                .on(engine)
                .run();
        compare(builder, cases, result, engine::images);
    }

    private static Project project(List<InstructionCase> cases, Engine engine) {
        Project project = inputs.project(modusfile(cases), engine);
        for (InstructionCase each : cases) {
            each.data()
                    .path("files")
                    .properties()
                    .forEach(file -> project.file(file.getKey(), file.getValue().asText()));
        }
        return project;
    }

    private Command build(List<InstructionCase> cases, Engine engine) {
        return project(cases, engine)
                .build("case(X)", "--keep-going", "-t", repository + ":${X}", inputs.contextFlags(engine));
    }

    private void compare(
            String builder,
            List<InstructionCase> cases,
            Result result,
            Function<List<String>, List<ImageContent>> reader) {
        List<InstructionCase> built = cases.stream()
                .filter(each -> result.out().contains(repository + ":" + each + '"'))
                .toList();
        if (built.isEmpty() && !cases.stream().allMatch(each -> each.mayBeRefusedBy(builder))) {
            throw new AssertionError("nothing was built by " + result);
        }
        assertThat(result.out() + result.err()).doesNotContain("hunter2");
        List<ImageContent> images = built.isEmpty() ? List.of() : reader.apply(tags(built));
        List<String> faults = new ArrayList<>();
        for (InstructionCase each : cases) {
            if (built.contains(each)) {
                ImageContent image = images.get(built.indexOf(each));
                faults.addAll(differences(each, image));
                assertThat(image.json().toString()).as("the config of %s", each).doesNotContain("hunter2");
            } else {
                String errors = errorsOf(each, cases, result);
                if (!each.mayBeRefusedBy(builder) || !errors.contains("this builder cannot")) {
                    faults.add(each + " was not built: " + errors);
                }
            }
        }
        assertNone(faults);
    }

    private static List<String> differences(InstructionCase each, ImageContent image) {
        return ImageFacts.differences(oracle.facts(each), ImageFacts.of(image)).stream()
                .map(line -> each + ": " + line)
                .toList();
    }

    private static void assertNone(List<String> faults) {
        if (!faults.isEmpty()) {
            throw new AssertionError("only Docker's image has (-), and only ours (+):\n" + String.join("\n", faults));
        }
    }

    /** The errors that point into a case's rules, or name its answer. */
    private static String errorsOf(InstructionCase each, List<InstructionCase> cases, Result result) {
        long before = modusfile(cases.subList(0, cases.indexOf(each))).lines().count();
        List<String> marks = new ArrayList<>(List.of(each.literal()));
        LongStream.rangeClosed(1, each.rules().lines().count())
                .forEach(line -> marks.add("Modusfile:" + (before + line) + ":"));
        return Arrays.stream(result.err().split("(?m)^(?=(\\S+: )?(error|warning))", -1))
                .filter(message -> message.matches("(?s)(\\S+: )?error.*")
                        && marks.stream().anyMatch(message::contains))
                .collect(Collectors.joining());
    }

    private static List<InstructionCase> cases(Predicate<InstructionCase> wanted) {
        return InstructionCase.selected().stream().filter(wanted).toList();
    }

    private static String modusfile(List<InstructionCase> cases) {
        return cases.stream().map(InstructionCase::rules).collect(Collectors.joining());
    }

    private List<String> tags(List<InstructionCase> cases) {
        return cases.stream().map(each -> repository + ":" + each).toList();
    }
}
