package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.modus.CaseFile.Case;
import dev.modus.CaseFile.Request;
import dev.modus.render.AnswerOutput;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs {@code cases/*.cases}. After {@code ?- query} stands a line for each image, and perhaps {@code warning}; or
 * {@code error LINE WORD...}, where line 0 is any place.
 */
class LanguageCasesTest {
    private interface Check {
        void run(Case source, Request request) throws IOException;
    }

    @TestFactory
    Stream<DynamicTest> plans() {
        return forEachRequest(true, (source, request) -> check(source::load, request));
    }

    @TestFactory
    Stream<DynamicTest> plansAfterFormatting() {
        return forEachRequest(false, (source, request) -> {
            String formatted = format(source.files().get("Modusfile"));
            assertThat(format(formatted)).isEqualTo(formatted);
            Map<String, String> files = new HashMap<>(source.files());
            files.put("Modusfile", formatted);
            check(new Case(source.name(), "", files, List.of())::load, request);
        });
    }

    @TestFactory
    Stream<DynamicTest> plansAfterPrinting() {
        return forEachRequest(
                false,
                (source, request) -> check(() -> Program.parse(source.load().toString()), request));
    }

    @TestFactory
    Stream<DynamicTest> builtIns() throws IOException {
        Program empty = Program.parse("");
        return Files.readAllLines(Path.of("src/test/resources/cases/builtins.table")).stream()
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(line -> line.split(" \\| ", 2))
                .map(row -> dynamicTest(row[0], () -> {
                    Query query = empty.query(row[0]);
                    if (row[1].startsWith("error ")) {
                        assertThatExceptionOfType(ModusException.class)
                                .isThrownBy(query::stream)
                                .withMessageContaining(row[1].substring(6));
                    } else {
                        assertThat(query.stream().map(AnswerOutput::line).collect(Collectors.joining(" / ")))
                                .as(row[0])
                                .isEqualTo(row[1].equals("no") ? "" : row[1]);
                    }
                }));
    }

    private static Stream<DynamicTest> forEachRequest(boolean withErrors, Check check) {
        return CaseFile.in("cases", ".cases").stream()
                .flatMap(file -> CaseFile.read(file, "?- ").stream())
                .flatMap(source -> source.requests().stream()
                        .filter(request -> withErrors || !request.expected().startsWith("error "))
                        .map(request -> dynamicTest(
                                source.name() + " ?- " + request.line(), () -> check.run(source, request))));
    }

    private static void check(Supplier<Program> program, Request request) {
        List<String> expected =
                new ArrayList<>(request.expected().strip().lines().toList());
        if (expected.get(0).startsWith("error ")) {
            List<String> words = List.of(expected.get(0).split(" ", -1));
            assertThatExceptionOfType(ModusException.class)
                    .as(request.line())
                    .isThrownBy(() -> program.get().query(request.line()).plan())
                    .withMessageContaining(words.get(1).equals("0") ? "error" : "Modusfile:" + words.get(1) + ":")
                    .satisfies(error -> words.stream()
                            .skip(2)
                            .forEach(word -> assertThat(error.getMessage()).contains(word)));
            return;
        }
        boolean warns = expected.remove("warning");
        List<Diagnostic> warnings = new ArrayList<>();
        assertThat(PlanNotation.of(program.get()
                        .query(request.line())
                        .onWarning(warnings::add)
                        .plan()))
                .isEqualTo(expected);
        if (warns) {
            assertThat(warnings).isNotEmpty();
        }
    }

    private static String format(String text) throws IOException {
        return new ProgramLoader(Limits.DEFAULT)
                .format("Modusfile", new ByteArrayInputStream(text.getBytes(UTF_8)), notice -> {});
    }
}
