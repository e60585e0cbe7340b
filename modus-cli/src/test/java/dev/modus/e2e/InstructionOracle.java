package dev.modus.e2e;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What {@code docker buildx} on the newest engine makes of each case's Dockerfile. If the property {@code modus.oracle}
 * names a folder, the results are kept there, and only a case that has changed is built again.
 */
final class InstructionOracle {
    private final Path folder =
            Path.of(System.getProperty("modus.oracle", Io.tempDir().toString()));
    private final InstructionInputs inputs;

    InstructionOracle(InstructionInputs inputs) {
        this.inputs = inputs;
    }

    /** Builds those of the cases whose results are missing, in one bake. */
    void prepare(List<InstructionCase> cases) {
        List<InstructionCase> missing =
                cases.stream().filter(each -> !Files.exists(file(each))).toList();
        if (missing.isEmpty()) {
            return;
        }
        Engine engine = Engine.of(Flavour.NEWEST);
        Map<String, Object> targets = new HashMap<>();
        for (InstructionCase each : missing) {
            targets.put(
                    each.name(),
                    Map.of(
                            "dockerfile-inline", inputs.filledIn(each.dockerfile(), engine),
                            "contexts", inputs.contexts(engine),
                            "tags", List.of(tag(each))));
        }
        // In a bake file, ${ and %{ would start an expression.
        String file = Result.JSON
                .valueToTree(Map.of("target", targets))
                .toString()
                .replace("${", "$${")
                .replace("%{", "%%{");
        Project project = inputs.project("", engine).file("../bake.json", file);
        bake(engine, project).args("-f", project.outside("bake.json"), missing).succeeds();
        List<ImageContent> images =
                engine.images(missing.stream().map(InstructionOracle::tag).toList());
        for (int i = 0; i < missing.size(); i++) {
            keep(missing.get(i), images.get(i));
        }
    }

    /** A bake in the project's folder that has the secret and the agent. */
    Command bake(Engine engine, Project project) {
        return engine.docker("buildx", "bake", "--load", "--allow=ssh")
                .args("--set", "*.secrets=" + inputs.secret(), "--set", "*.ssh=" + inputs.ssh())
                .args("--allow=fs.read=" + inputs.folder())
                .in(project.dir());
    }

    List<String> facts(InstructionCase each) {
        return Io.get(() -> Files.readAllLines(file(each)));
    }

    private void keep(InstructionCase each, ImageContent image) {
        Io.run(() -> {
            Path draft = Files.createTempFile(Files.createDirectories(folder), "draft", "");
            Files.move(Files.write(draft, ImageFacts.of(image)), file(each), StandardCopyOption.ATOMIC_MOVE);
        });
    }

    private Path file(InstructionCase each) {
        return folder.resolve(tag(each).replace(':', '-'));
    }

    private static String tag(InstructionCase each) {
        return each + ":" + InstructionInputs.fingerprint(each.dockerfile()).substring(0, 12);
    }
}
