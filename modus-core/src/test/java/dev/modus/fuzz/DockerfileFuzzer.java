package dev.modus.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.ProgramLoader;
import dev.modus.Query;
import dev.modus.render.PlanJson;
import dev.modus.source.ModusException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A Jazzer target: any bytes as a Dockerfile give a plan or diagnostics, and an import that loads with no finding. */
public final class DockerfileFuzzer {
    private DockerfileFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        ProgramLoader loader = ModusfileFuzzer.LOADER.withContext(path -> {
            if (!path.equals("Dockerfile")) {
                throw new NoSuchFileException(path);
            }
            return new ByteArrayInputStream(input);
        });
        plan(loader.parse("Modusfile", "app :- dockerfile(\".\", [\"--build-arg=A=a b\"]).", Path.of(""))
                .query("app"));
        String modusfile;
        try {
            modusfile = loader.importFile("Dockerfile", new ByteArrayInputStream(input), null, warning -> {});
        } catch (ModusException refused) {
            assertThat(refused.getMessage()).contains("error: ").doesNotContain("the import of");
            return;
        }
        Program imported = loader.parse("Modusfile", modusfile, Path.of(""));
        // A variable in a command with no shell is a slip of the Dockerfile's own.
        assertThat(imported.check()).allMatch(finding -> finding.message().contains("starts no shell"));
        plan(imported.defaultQuery().orElseThrow());
    }

    private static void plan(Query query) throws IOException {
        try {
            PlanJson.write(query.plan(), Writer.nullWriter());
        } catch (ModusException refused) {
            assertThat(refused.getMessage()).contains("error: ");
        }
    }
}
