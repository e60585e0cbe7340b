package dev.modus.internal.files.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.plan.Access;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Write;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopyFlagsTest {
    private static final FileTree SOURCE = Trees.parse("a/ a/b/ a/b/x.md a/b/y.txt a/empty/ a/z.md top.md");

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            several sources             | top.md a/b     | false | ''         | x.md y.txt top.md
            an exclude is anchored      | a              | false | *.md       | b/ b/x.md b/y.txt empty/
            two stars span directories  | a              | false | **/*.md    | b/ b/y.txt empty/
            an exception keeps its path | a              | false | * !b/y.txt | b/ b/y.txt
            parents are kept            | a/b/x.md       | true  | ''         | a/ a/b/ a/b/x.md
            a pivot drops parents       | a/./b/x.md     | true  | ''         | b/ b/x.md
            a directory comes whole     | a/b            | true  | ''         | a/ a/b/ a/b/x.md a/b/y.txt
            only parents of matches     | **/*.txt       | true  | ''         | a/ a/b/ a/b/y.txt
            parents with an exclude     | a/b            | true  | a/b/*.txt  | a/ a/b/ a/b/x.md
            """)
    void choosesFilesAsDockerDoes(String rule, String sources, boolean parents, String excludes, String expected) {
        CopyOptions options = new CopyOptions(words(excludes), parents, false, false);

        Changes changes = copy("", sources, "/", Access.DEFAULT, options);

        assertThat(words(Trees.names(changes.entries()))).containsExactlyInAnyOrderElementsOf(words(expected));
    }

    @Test
    void aPlainSourceMustExistWithParentsToo() {
        CopyOptions parents = new CopyOptions(List.of(), true, false, false);

        assertThatThrownBy(() -> copy("", "a/./none", "/", Access.DEFAULT, parents))
                .hasMessageContaining("\"/a/none\" is not in");
    }

    @Test
    void aLinkedCopyReplacesALinkInItsDestination() {
        CopyOptions link = new CopyOptions(List.of(), false, true, false);

        Changes changes = copy("real/ to->real", "top.md", "/to/", Access.DEFAULT, link);

        assertThat(Trees.names(changes.asLayer())).isEqualTo("to/ to/top.md");
        assertThat(changes.replacesKinds()).isTrue();
    }

    @Test
    void aSymbolicModeStartsFromEachFilesOwn() {
        Changes changes = copy("", "a", "/", new Access(null, "o+rX"), CopyOptions.DEFAULT);

        assertThat(Trees.access(changes.entries())).contains("/b 705 5:6", "/z.md 644 5:6");
    }

    @Test
    void writeIsForRootAndMkdirForTheImagesUser() {
        Changes changes = Changes.toImage(ImageTree.EMPTY, Instant.EPOCH);

        FileCopier.write(new Write("f", "text", false, Access.DEFAULT, Caching.DEFAULT), "/w", changes);
        FileCopier.mkdir(new Mkdir("d", null, Caching.DEFAULT), "/w", "7:8", changes);

        assertThat(Trees.access(changes.entries())).containsExactly("/w 755 0:0", "/w/d 755 7:8", "/w/f 644 0:0");
    }

    private static Changes copy(String image, String sources, String destination, Access access, CopyOptions options) {
        Copy copy = new Copy(null, words(sources), destination, access, options, Caching.DEFAULT);
        Changes changes = Changes.toImage(Trees.parse(image), Instant.EPOCH);
        FileCopier.copy(
                copy, CopySource.find(SOURCE, "/", copy, time -> time), "/", changes, new Unpacker(Path.of("unused")));
        return changes;
    }

    private static List<String> words(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" "));
    }
}
