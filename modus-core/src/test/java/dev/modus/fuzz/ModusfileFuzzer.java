package dev.modus.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Clause;
import dev.modus.Program;
import dev.modus.ProgramLoader;
import dev.modus.Query;
import dev.modus.plan.Plan;
import dev.modus.render.PlanJson;
import dev.modus.render.ProofText;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.Limits.Limit;
import dev.modus.source.ModusException;
import dev.modus.transpile.Dockerfile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.NoSuchFileException;
import java.util.Collections;

/** A Jazzer target: any bytes as a Modusfile give results or diagnostics, and keep their meaning when rewritten. */
public final class ModusfileFuzzer {
    static final ProgramLoader LOADER = new ProgramLoader(
            Limits.DEFAULT.with(Limit.STEPS, 3_000).with(Limit.ANSWERS, 300).with(Limit.STRING_LENGTH, 300));

    private ModusfileFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        Program program;
        try {
            program = load(input);
        } catch (ModusException refused) {
            assertThat(refused.getMessage()).contains("error: ");
            return;
        }
        String formatted = format(input);
        if (formatted.startsWith("#\0")) {
            // These bytes are just how UTF-16 starts.
            return;
        }
        assertThat(format(formatted.getBytes(UTF_8))).isEqualTo(formatted);
        assertThat(load(formatted.getBytes(UTF_8))).hasToString(program.toString());
        assertThat(load(program.toString().getBytes(UTF_8))).hasToString(program.toString());
        assertThat(program.check().stream().map(Diagnostic::toString)).doesNotContain("");
        for (Clause clause : program.clauses()) {
            ask(
                    program,
                    clause.name() + "("
                            + String.join(
                                    ", ", Collections.nCopies(clause.args().size(), "_")) + ")");
        }
    }

    static void ask(Program program, String goal) throws IOException {
        try {
            Query query = program.query(goal);
            ProofText.write(query.proofs(), false, Writer.nullWriter());
            Plan plan = query.plan();
            PlanJson.write(plan, Writer.nullWriter());
            assertThat(Dockerfile.of(plan).targets()).hasSameSizeAs(plan.images());
        } catch (ModusException refused) {
            assertThat(refused.getMessage()).contains("error: ");
        }
    }

    private static Program load(byte[] modusfile) {
        return LOADER.load("Modusfile", path -> {
            if (!path.equals("Modusfile")) {
                throw new NoSuchFileException(path);
            }
            return new ByteArrayInputStream(modusfile);
        });
    }

    private static String format(byte[] modusfile) throws IOException {
        return LOADER.format("Modusfile", new ByteArrayInputStream(modusfile), notice -> {});
    }
}
