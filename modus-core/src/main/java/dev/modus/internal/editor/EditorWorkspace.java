package dev.modus.internal.editor;

import dev.modus.internal.lang.load.SourceReader;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An editor's folders and open files. Each change gives a new workspace, so a question sees one state however long it
 * takes. All states share what has been read and checked, and use it again while its files are unchanged. Every path is
 * absolute.
 */
public final class EditorWorkspace {
    private record Shared(
            ModusfileIndex index, Limits limits, Map<Path, Outline> outlines, Map<Path, Analysis> analyses) {}

    private final Shared shared;
    private final Buffers buffers;
    private final Set<Path> open;

    private EditorWorkspace(Shared shared, Buffers buffers, Set<Path> open) {
        this.shared = shared;
        this.buffers = buffers;
        this.open = open;
    }

    /** A workspace with no open file. */
    public static EditorWorkspace of(List<Path> folders, Limits limits) {
        Shared shared =
                new Shared(new ModusfileIndex(folders), limits, new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
        return new EditorWorkspace(shared, Buffers.NONE, Set.of());
    }

    /** Opens a file with this text, or replaces the text of an open one. */
    public EditorWorkspace with(Path file, String text) {
        Set<Path> changed = new LinkedHashSet<>(open);
        if (!ModusfileFinder.isDataOrDockerfile(file)) {
            changed.add(file);
        }
        return new EditorWorkspace(shared, buffers.with(file, text), changed);
    }

    /** Closes a file, so that the disk counts again. */
    public EditorWorkspace without(Path file) {
        Set<Path> changed = new LinkedHashSet<>(open);
        changed.remove(file);
        // This frees the programs that have no open file any more.
        shared.analyses()
                .values()
                .removeIf(
                        program -> program.outlines().stream().noneMatch(outline -> changed.contains(outline.path())));
        return new EditorWorkspace(shared, buffers.without(file), changed);
    }

    /** Looks for new Modusfiles on the disk, for this state and all others. In a large folder it takes a while. */
    public void searchAgain() {
        shared.index().searchAgain();
    }

    /** The text of a Modusfile, which the offsets in questions refer to. It has no byte-order mark and no {@code \r}. */
    public Source source(Path file) {
        return outline(file).source();
    }

    /** Whether the file is open, and is neither data nor a Dockerfile. */
    public boolean isOpenModusfile(Path file) {
        return open.contains(file);
    }

    Set<Path> openModusfiles() {
        return open;
    }

    Buffers buffers() {
        return buffers;
    }

    Limits limits() {
        return shared.limits();
    }

    boolean knowsAllModusfiles() {
        return shared.index().isComplete();
    }

    /** The outline of a Modusfile. It is empty if the file cannot be read, which loading reports. */
    Outline outline(Path file) {
        Object version = buffers.version(file);
        Outline cached = shared.outlines().get(file);
        if (cached == null || !cached.version().equals(version)) {
            cached = Outline.of(file, version, read(file.toString()));
            shared.outlines().put(file, cached);
        }
        return cached;
    }

    private Source read(String name) {
        try (InputStream content = buffers.open(name)) {
            return SourceReader.read(name, content, limits(), notice -> {});
        } catch (IOException | ModusException unreadable) {
            return new Source(name, "");
        }
    }

    IncludeGraph includeGraph() {
        Set<Path> files = new LinkedHashSet<>(open);
        files.addAll(shared.index().files(open));
        return new IncludeGraph(files, this::outline);
    }

    /** The programs that a file is part of. An included file means little alone, since its includers define names. */
    List<Analysis> programsOf(Path file) {
        return programsOf(file, includeGraph());
    }

    List<Analysis> programsOf(Path file, IncludeGraph graph) {
        List<Analysis> programs = new ArrayList<>();
        for (Path root : graph.rootsOf(file)) {
            Analysis program = shared.analyses().get(root);
            if (program == null || !program.isCurrent(buffers)) {
                program = new Analysis(graph.reach(root), buffers, limits());
                shared.analyses().put(root, program);
            }
            programs.add(program);
        }
        return programs;
    }
}
