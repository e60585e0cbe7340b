package dev.modus.internal.files.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.Content;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopySourceTest {
    private static final FileTree TREE = Trees.parse("d/ d/a.c d/b.c d/b.h e/ e/a.c to-d->d up->../../e broken->no");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /  | d/a.c     | d/a.c
            /d | a.c       | d/a.c
            /d | /e/a.c    | e/a.c
            /  | ../../e   | e/
            /  | d/*.c     | d/a.c d/b.c
            /  | ?/a.c     | d/a.c e/a.c
            /  | d/b.[^c]  | d/b.h
            /  | d/*.o     | ''
            /  | to-d      | to-d/
            /  | to-d/*.h  | d/b.h
            /  | up/a.c    | up/a.c
            """)
    void findsWhatASourceMatches(String workdir, String source, String expected) {
        List<FileEntry> matches = CopySource.find(TREE, workdir, source, time -> time).stream()
                .map(CopySource::entry)
                .toList();

        assertThat(Trees.names(matches)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"no, /no", "no/*.c, /no", "broken, /broken"})
    void namesAMissingSource(String source, String path) {
        assertThatThrownBy(() -> CopySource.find(TREE, "/", source, time -> time))
                .hasMessageContaining("\"" + path + "\" is not in the image");
    }

    @Test
    void listsADirectoryFromItsOwnRootWithTheChosenTimes() {
        CopySource found =
                CopySource.find(TREE, "/", "to-d", time -> time.plusSeconds(9)).get(0);

        assertThat(Trees.names(found.contents())).isEqualTo("a.c b.c b.h");
        assertThat(found.contents()).extracting(FileEntry::mtime).containsOnly(Instant.ofEpochSecond(9));
    }

    @Test
    void hardLinksStayLinkedOnlyWithinOneCopy() {
        FileEntry file = Trees.entry("a").withContent(new Linked("inode"));
        FileTree tree = ImageTree.EMPTY.with(List.of(new TarItem(file, null), new TarItem(file.withPath("/b"), null)));

        List<Object> first = inodesOfCopy(tree);

        assertThat(first).hasSize(2).doesNotContainNull().containsOnly(first.get(0));
        assertThat(first.get(0)).isNotEqualTo("inode").isNotIn(inodesOfCopy(tree));
    }

    private static List<Object> inodesOfCopy(FileTree tree) {
        return CopySource.find(tree, "/", ".", time -> time).get(0).contents().stream()
                .map(entry -> entry.content().inode())
                .toList();
    }

    private record Linked(Object inode) implements Content {
        @Override
        public long size() {
            return 0;
        }

        @Override
        public InputStream open() {
            return InputStream.nullInputStream();
        }

        @Override
        public String version() {
            return "";
        }
    }
}
