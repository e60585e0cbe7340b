package dev.modus.internal.dockerfile.importer;

import dev.modus.internal.dockerfile.bake.BakeImport;
import dev.modus.internal.dockerfile.syntax.DockerfileParser;
import dev.modus.internal.lang.syntax.Formatter;
import dev.modus.source.Diagnostic;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.io.File;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes a Modusfile out of another tool's build file. */
public final class Importer {
    private Importer() {}

    /**
     * The formatted Modusfile.
     *
     * @param target the stage, or bake's target or group, that its default query builds; null for the file's default
     * @throws ModusException if the file is malformed, or needs what Modus cannot do
     */
    public static String modusfile(Source file, @Nullable String target, Limits limits, Consumer<Diagnostic> warnings) {
        // No Dockerfile starts with a brace, but a template of one may start with {% or {{.
        String text = file.text().matches("(?s)\\s*+\\{(?![%{]).*")
                ? new BakeImport(file, workingDirectory(), limits).text(target, warnings)
                : new DockerfileImport(DockerfileParser.parse(file), target, limits, warnings).text();
        return Formatter.format(new Source("the import of " + file.name(), text), limits);
    }

    private static String workingDirectory() {
        return new File("").getAbsolutePath().replace(File.separatorChar, '/');
    }
}
