package dev.modus.internal.editor;

import dev.modus.source.Limits;
import dev.modus.source.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A folder in an editor. In the text of an open file, {@code |} marks the cursor. */
abstract class EditorFixture {
    static final Duration AMPLE = Duration.ofMinutes(5);

    Path folder;
    EditorWorkspace workspace;
    Path file;
    int cursor;

    @BeforeEach
    void startEditor(@TempDir Path temporary) {
        folder = Buffers.realPath(temporary);
        workspace = EditorWorkspace.of(List.of(folder), Limits.DEFAULT);
    }

    void save(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void open(String text) {
        open("Modusfile", text);
    }

    void open(String name, String text) {
        file = folder.resolve(name);
        cursor = text.indexOf('|');
        workspace = workspace.with(file, text.replace("|", ""));
    }

    /** Such as {@code lib/a.Modusfile:3:7}. */
    String place(Span span) {
        return span.toString().replace(folder + "/", "");
    }

    List<String> places(List<Span> spans) {
        return spans.stream().map(this::place).toList();
    }

    List<String> findings() {
        List<String> lines = new ArrayList<>();
        new Findings(workspace)
                .all()
                .values()
                .forEach(found -> found.forEach(each ->
                        lines.add(place(each.span()) + " " + each.message().replace(folder + "/", ""))));
        return lines;
    }
}
