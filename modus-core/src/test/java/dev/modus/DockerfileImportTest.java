package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.step.StepNotation;
import dev.modus.internal.util.Text;
import dev.modus.plan.Merge;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Imports each Dockerfile in {@code imports/*.golden}. After {@code >>> import [STAGE]} comes the output, word for word.
 * {@code >>> same [NAME=VALUE...]} says that with those arguments the import has the steps of {@code dockerfile(".")}.
 */
class DockerfileImportTest {
    private static final ProgramLoader LOADER = new ProgramLoader(Limits.DEFAULT);

    static List<Path> files() {
        return CaseFile.in("imports", ".golden");
    }

    static Stream<Named<CaseFile.Case>> comparisons() {
        return files().stream()
                .flatMap(file -> CaseFile.read(file, ">>> ").stream())
                .filter(each -> each.requests().stream()
                        .anyMatch(request -> request.line().startsWith("same")))
                .map(each -> Named.of(each.name(), each));
    }

    @ParameterizedTest
    @MethodSource("files")
    void theImportIsAsRecorded(Path file) throws IOException {
        StringBuilder out = new StringBuilder();
        for (CaseFile.Case source : CaseFile.read(file, ">>> ")) {
            out.append("=== ").append(source.heading());
            for (CaseFile.Request request : source.requests()) {
                out.append(">>> ").append(request.line()).append('\n');
                if (request.line().startsWith("import")) {
                    String target = request.line().substring("import".length()).strip();
                    try {
                        String modusfile = imported(
                                dockerfileOf(source).getBytes(UTF_8),
                                target,
                                warning -> out.append(warning).append('\n'));
                        out.append(modusfile);
                    } catch (ModusException e) {
                        out.append(e.getMessage()).append('\n');
                    }
                }
            }
        }
        Files.writeString(Path.of("target").resolve(file.getFileName()), out);
        assertThat(file).content(UTF_8).isEqualTo(out.toString());
    }

    @ParameterizedTest
    @MethodSource("comparisons")
    void theImportPassesCheckAndHasTheSameSteps(CaseFile.Case source) throws IOException {
        String dockerfile = dockerfileOf(source);
        Program imported = Program.parse(imported(dockerfile.getBytes(UTF_8), null, warning -> {}));
        assertThat(imported.check()).isEmpty();
        for (CaseFile.Request request : source.requests()) {
            List<String> words = List.of(request.line().split(" ", -1));
            if (words.get(0).equals("same")) {
                List<String> arguments = words.subList(1, words.size());
                Map<String, List<String>> values = new HashMap<>();
                arguments.forEach(
                        argument -> values.put(argument.split("=", 2)[0], List.of(argument.split("=", 2)[1])));
                for (String platform : List.of("linux/amd64", "linux/arm/v7")) {
                    assertThat(steps(
                                    imported.withParameters(values)
                                            .defaultQuery()
                                            .orElseThrow(),
                                    platform))
                            .as("%s on %s", request.line(), platform)
                            .isEqualTo(steps(direct(dockerfile.getBytes(UTF_8), arguments, Limits.DEFAULT), platform));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("comparisons")
    void aByteOrderMarkAndWindowsLineEndsChangeNothing(CaseFile.Case source) throws IOException {
        String plain = dockerfileOf(source);
        byte[] saved = ("\uFEFF" + plain.replace("\n", "\r\n")).getBytes(UTF_8);
        assertThat(imported(saved, null, warning -> {}))
                .isEqualTo(imported(plain.getBytes(UTF_8), null, warning -> {}));
    }

    @Test
    void aValueThatDoublesMeetsTheLimit() {
        byte[] dockerfile = ("FROM scratch\nARG A=x\n" + "ARG A=$A$A\n".repeat(80)).getBytes(UTF_8);
        assertThatThrownBy(() -> direct(dockerfile, List.of(), Limits.DEFAULT).plan())
                .hasMessageContainingAll("Dockerfile:22", "--max-string-length");
        assertThatThrownBy(() -> imported(dockerfile, null, warning -> {})).hasMessageContaining("--max-string-length");
    }

    @Test
    void theLimitsOnSizeAndNestingApply() {
        byte[] nested = ("FROM alpine\nENV A=" + "${B:-".repeat(20) + "}".repeat(20)).getBytes(UTF_8);
        assertThatThrownBy(() -> direct(nested, List.of(), Limits.DEFAULT.with(Limits.Limit.NESTING, 10))
                        .plan())
                .hasMessageContainingAll("Dockerfile:2", "--max-nesting");
        assertThatThrownBy(() -> direct(nested, List.of(), Limits.DEFAULT.with(Limits.Limit.FILE_SIZE, 100))
                        .plan())
                .hasMessageContaining("Dockerfile is larger than 100 bytes");
    }

    @Test
    void aLongChainOfStagesNeedsNoDeepStack() {
        String stages = IntStream.range(0, 5_000)
                .mapToObj(i -> "FROM s" + i + " AS s" + (i + 1) + "\nLABEL n=" + i + "\n")
                .collect(Collectors.joining());
        assertThat(direct(stages.getBytes(UTF_8), List.of(), Limits.DEFAULT)
                        .plan()
                        .steps())
                .hasSize(5_001);
    }

    @Test
    void aQueryReadsFromTheContextThatItIsGiven(@TempDir Path context) throws IOException {
        Files.writeString(context.resolve("Dockerfile"), "FROM elsewhere");
        Plan plan = Program.parse("app :- dockerfile(\".\").")
                .query("app")
                .context(context)
                .plan();
        assertThat(plan.steps().get(0)).hasToString("from(\"elsewhere\")");
    }

    private static String dockerfileOf(CaseFile.Case source) {
        return source.files().get("Modusfile");
    }

    private static String imported(byte[] dockerfile, String target, Consumer<Diagnostic> warnings) throws IOException {
        return LOADER.importFile("Dockerfile", new ByteArrayInputStream(dockerfile), target, warnings);
    }

    private static Query direct(byte[] dockerfile, List<String> arguments, Limits limits) {
        String flags = Text.list(
                arguments.stream().map(argument -> "--build-arg=" + argument).toList());
        return new ProgramLoader(limits)
                .withContext(path -> {
                    if (!path.equals("Dockerfile")) {
                        throw new NoSuchFileException(path);
                    }
                    return new ByteArrayInputStream(dockerfile);
                })
                .parse("Modusfile", "app :- dockerfile(\".\", " + flags + ").", Path.of(""))
                .query("app");
    }

    private static String steps(Query query, String platform) {
        return describe(
                query.platform(Platform.parse(platform)).plan().images().get(0).step());
    }

    /** Leaves out what an import may spell otherwise: it omits a mkdir that the next layer does, and may repeat inherit_shell. */
    private static String describe(Step last) {
        String line =
                StepNotation.of(last, image -> "(" + describe(image) + ")").replace("::in_dockerfile", "");
        if (last.action() instanceof Merge merge) {
            line += merge.parts().stream().map(DockerfileImportTest::describe).toList();
        }
        boolean isOptional = line.equals("mkdir(\".\")") || line.equals("inherit_shell");
        return (last.parent() == null ? "" : describe(last.parent())) + (isOptional ? "" : line + "\n");
    }
}
