package dev.modus.internal.files.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ChangesTest {
    private static final Instant NOW = Instant.ofEpochSecond(1000);

    private final FileTree image = Trees.parse("a/ a/b/ a/b/old z");
    private final Changes changes = Changes.toImage(image, NOW);

    @Test
    void showsTheChangesOverAnImageThatStaysAsItWas() {
        changes.put(Trees.entry("a/b/new"));
        changes.put(Trees.entry("z->a"));

        assertThat(Trees.names(changes.descendants("/"))).isEqualTo("a/ a/b/ a/b/new a/b/old z->a");
        assertThat(Trees.names(image.descendants("/"))).isEqualTo("a/ a/b/ a/b/old z");
    }

    @Test
    void aLayerListsTheParentsOfItsChangesDepthFirst() {
        changes.put(Trees.entry("a.txt"));
        changes.put(Trees.entry("a/b/new"));

        assertThat(Trees.names(changes.entries())).isEqualTo("a/b/new a.txt");
        assertThat(Trees.names(changes.asLayer())).isEqualTo("a/ a/b/ a/b/new a.txt");
    }

    @Test
    void makesOnlyTheMissingDirectories() {
        changes.makeDirectories("/a/x/y", new Owner(1, 2));

        assertThat(Trees.access(changes.entries())).containsExactly("/a/x 755 1:2", "/a/x/y 755 1:2");
        assertThat(changes.entries()).extracting(FileEntry::mtime).containsOnly(NOW);
    }

    @Test
    void refusesANameThatALayerWouldReadAsADeletion() {
        assertThatThrownBy(() -> changes.put(Trees.entry("a/.wh.b"))).hasMessageContaining("cannot hold \"/a/.wh.b\"");
    }

    @Test
    void leavesClashesWithAContainerToTheEngineButFindsItsOwn() {
        Changes container = Changes.toContainer(image, NOW);

        container.put(Trees.entry("z/"));

        assertThat(Trees.names(container.entries())).isEqualTo("z/");
        assertThatThrownBy(() -> container.put(Trees.entry("z"))).hasMessageContaining("cannot copy a file over");
    }
}
