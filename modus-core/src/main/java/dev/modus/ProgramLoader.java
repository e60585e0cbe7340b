package dev.modus;

import dev.modus.internal.dockerfile.importer.Importer;
import dev.modus.internal.dockerfile.syntax.ContextFiles;
import dev.modus.internal.lang.load.DefinitionLoader;
import dev.modus.internal.lang.load.Definitions;
import dev.modus.internal.lang.load.HostFiles;
import dev.modus.internal.lang.load.SourceReader;
import dev.modus.internal.lang.syntax.Formatter;
import dev.modus.internal.source.Diagnostics;
import dev.modus.internal.source.TextDecoder;
import dev.modus.source.Diagnostic;
import dev.modus.source.FileOpener;
import dev.modus.source.Limits;
import dev.modus.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Loads programs under the given limits, which also become the default limits of their queries. */
public final class ProgramLoader {
    private final Limits limits;
    private final @Nullable ContextFiles context;

    public ProgramLoader(Limits limits) {
        this(limits, null);
    }

    private ProgramLoader(Limits limits, @Nullable ContextFiles context) {
        this.limits = limits;
        this.context = context;
    }

    /** A loader whose programs find the folders of {@code dockerfile(...)} in this one, and not in the Modusfile's. */
    public ProgramLoader withContext(Path folder) {
        return new ProgramLoader(limits, ContextFiles.of(folder));
    }

    /** As the other {@code withContext}, for a context that is no folder of this machine. Its paths are relative. */
    public ProgramLoader withContext(FileOpener files) {
        return new ProgramLoader(limits, new ContextFiles(files, ""));
    }

    /** Loads a Modusfile, with its includes and data. */
    public Program load(Path modusfile) {
        return load(slashed(modusfile), new HostFiles(modusfile.getFileSystem()));
    }

    /** Loads a Modusfile, with its includes and data, from wherever {@code files} finds them. */
    public Program load(String path, FileOpener files) {
        return load(
                new ContextFiles(files, path.substring(0, path.lastIndexOf('/') + 1)),
                List.of(),
                loader -> loader.load(path));
    }

    /** Loads a Modusfile, with its includes and data, from the class path. */
    public Program loadResource(ClassLoader classes, String name) {
        return load(name, path -> {
            InputStream resource = classes.getResourceAsStream(path);
            if (resource == null) {
                throw new NoSuchFileException(path);
            }
            return resource;
        });
    }

    /**
     * Loads a Modusfile's text. Messages call it {@code name}, and the paths in its directives start at {@code
     * directory}.
     */
    public Program parse(String name, String text, Path directory) {
        return parse(TextDecoder.source(name, text), directory, List.of());
    }

    /** Loads a Modusfile as {@link #parse} does, but from bytes, whose encoding is detected as a file's is. */
    public Program read(String name, InputStream content, Path directory) throws IOException {
        Diagnostics notices = new Diagnostics();
        return parse(SourceReader.read(name, content, limits, notices), directory, notices.toList());
    }

    /**
     * Formats a Modusfile in the standard layout. Comments and strings are kept, and the meaning is the same.
     *
     * @param notices receives what decoding had to assume, such as the encoding
     */
    public String format(String name, InputStream content, Consumer<Diagnostic> notices) throws IOException {
        Source source = SourceReader.read(name, content, limits, notices);
        return ResourceGuard.run(() -> Formatter.format(source, limits));
    }

    /**
     * Translates a Dockerfile into a formatted Modusfile, with a rule for each stage and a parameter for each {@code ARG}.
     * The JSON of {@code docker buildx bake --print} becomes rules over {@code dockerfile(...)}; its paths start at the
     * working directory.
     *
     * @param target the stage, or bake's target or group, that its default query builds; null for the file's default
     * @param warnings is told what was assumed or left out
     */
    public String importFile(String name, InputStream content, @Nullable String target, Consumer<Diagnostic> warnings)
            throws IOException {
        Source source = SourceReader.read(name, content, limits, warnings);
        return ResourceGuard.run(() -> Importer.modusfile(source, target, limits, warnings));
    }

    private Program parse(Source source, Path directory, List<Diagnostic> notices) {
        return load(ContextFiles.of(directory), notices, loader -> loader.load(source, slashed(directory)));
    }

    private Program load(
            ContextFiles folder, List<Diagnostic> notices, Function<DefinitionLoader, Definitions> loading) {
        Diagnostics diagnostics = new Diagnostics();
        notices.forEach(diagnostics);
        Definitions definitions =
                ResourceGuard.run(() -> loading.apply(new DefinitionLoader(folder.files(), limits, diagnostics)));
        diagnostics.throwIfErrors();
        return new Program(
                definitions, List.of(), limits, Objects.requireNonNullElse(context, folder), diagnostics.toList());
    }

    private static String slashed(Path path) {
        return path.toString().replace(path.getFileSystem().getSeparator(), "/");
    }
}
