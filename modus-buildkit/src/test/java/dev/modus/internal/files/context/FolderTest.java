package dev.modus.internal.files.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.plan.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderTest {
    @TempDir
    Path root;

    @Test
    void hasItsOwnIgnoreFileAndNotTheContexts() throws IOException {
        Path app = Files.createDirectory(root.resolve("app"));
        Files.writeString(root.resolve(".dockerignore"), "app\n");
        Files.writeString(root.resolve("rules"), "hidden\n");
        Files.createFile(app.resolve("hidden"));
        Files.createFile(app.resolve("shown"));

        BuildContext folder = BuildContext.openFolder(root, new Folder("app", "rules"), notice -> {});

        assertThat(folder.descendants("/")).extracting(FileEntry::path).containsExactly("/shown");
    }

    @Test
    void doesNotLeaveTheContextThroughALink() throws IOException {
        Path context = Files.createDirectory(root.resolve("context"));
        Files.createSymbolicLink(context.resolve("out"), Files.createDirectory(root.resolve("outside")));

        for (Folder folder : List.of(new Folder("out", "none"), new Folder(".", "out"))) {
            assertThatThrownBy(() -> BuildContext.openFolder(context, folder, notice -> {}))
                    .hasMessageContaining("\"out\" leads out of the context");
        }
    }
}
