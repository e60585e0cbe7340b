package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.CaseFile.Case;
import dev.modus.CaseFile.Request;
import dev.modus.plan.Platform;
import dev.modus.render.PlanDot;
import dev.modus.render.PlanJson;
import dev.modus.render.PlanText;
import dev.modus.render.ProofText;
import dev.modus.render.TraceText;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.transpile.Dockerfile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every word of the messages and renderings in {@code messages/*.golden}, where {@code >>> command query} is
 * followed by its output. After a failure, the file as it would now read is in {@code target}.
 */
class GoldenTextTest {
    static List<Path> files() {
        return CaseFile.in("messages", ".golden");
    }

    @ParameterizedTest
    @MethodSource("files")
    void outputIsAsRecorded(Path file) throws IOException {
        StringWriter out = new StringWriter();
        for (Case source : CaseFile.read(file, ">>> ")) {
            out.write("=== " + source.heading());
            for (Request request : source.requests()) {
                out.write(">>> " + request.line() + "\n");
                try {
                    String[] words = (request.line() + " ").split(" ", 2);
                    run(words[0], words[1].strip(), source, out);
                } catch (ModusException e) {
                    out.write(e.getMessage() + "\n");
                }
            }
        }
        Files.writeString(Path.of("target").resolve(file.getFileName()), out.toString());
        assertThat(file).content(UTF_8).isEqualTo(out.toString());
    }

    private static void run(String command, String goal, Case source, StringWriter out) throws IOException {
        if (command.equals("check")) {
            source.load().check().forEach(finding -> out.write(finding + "\n"));
            return;
        } else if (command.equals("fmt")) {
            byte[] text = source.files().get("Modusfile").getBytes(UTF_8);
            out.write(new ProgramLoader(Limits.DEFAULT)
                    .format("Modusfile", new ByteArrayInputStream(text), notice -> {}));
            return;
        }
        Query query = source.load()
                .query(goal)
                .platform(Platform.parse("linux/amd64"))
                .onWarning(warning -> out.write(warning + "\n"));
        switch (command) {
            case "plan" -> PlanText.write(query.plan(), out);
            case "json" -> PlanJson.write(query.plan(), out);
            case "dot" -> PlanDot.write(query.plan(), out);
            case "proof", "compact" -> ProofText.write(query.proofs(), command.equals("compact"), out);
            case "trace" ->
                query.trace(event -> out.write(TraceText.line(event) + "\n")).whyNot();
            case "transpile" -> {
                Dockerfile dockerfile = Dockerfile.of(query.plan());
                dockerfile.warnings().forEach(warning -> out.write(warning + "\n"));
                out.write(dockerfile.text());
            }
            default -> throw new IllegalArgumentException(command);
        }
    }
}
