package dev.modus.internal.files.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.files.tree.FileTree;
import dev.modus.plan.Access;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileCopierTest {
    private static final FileTree SOURCE = Trees.parse("a.txt b.txt d/ d/e/ d/f d/l->f link->a.txt");

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a file takes the new name            | ''           | a.txt | /x    | x
            a final slash means a directory      | ''           | a.txt | /x/y/ | x/ x/y/ x/y/a.txt
            a file goes into a directory         | x/           | a.txt | /x    | x/a.txt
            a file replaces a file               | x            | a.txt | /x    | x
            a relative path starts at workdir    | ''           | a.txt | x     | w/ w/x
            a dot means a directory              | ''           | a.txt | .     | w/ w/a.txt
            dots stop at the root                | ''           | a.txt | /../x | x
            a directory gives its contents       | ''           | d     | /x    | x/ x/e/ x/f x/l->f
            a directory can fill the root        | ''           | d     | /     | e/ f l->f
            a wildcard copies each match         | ''           | *.txt | /x/   | x/ x/a.txt x/b.txt
            a wildcard may match nothing         | ''           | *.md  | /x/   | ''
            a link as the source is followed     | ''           | link  | /x/   | x/ x/link
            a link as the target is followed     | y/ x->y      | a.txt | /x    | y/a.txt
            a dangling link is followed too      | x->/y/z      | a.txt | /x    | y/ y/z
            a link inside the target is replaced | x/ x/f->../y | d     | /x    | x/e/ x/f x/l->f
            """)
    void placesFilesAsCopyDoes(String rule, String image, String source, String destination, String expected) {
        Changes changes = copy(Trees.parse(image), source, destination, null, null);

        assertThat(Trees.names(changes.entries())).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x            | a.txt | /x/y | "/x" is in the image already, and is not a directory
            x/ x/f/      | d     | /x   | cannot copy a file over "/x/f", which is a directory
            x/ x/e       | d     | /x   | cannot copy a directory over "/x/e", which is a file
            x/ x/e->..   | d     | /x   | cannot copy a directory over "/x/e", which is a symbolic link
            x->y y->x    | a.txt | /x   | form a loop
            """)
    void refusesWhatAnImageCannotHold(String image, String source, String destination, String message) {
        assertThatThrownBy(() -> copy(Trees.parse(image), source, destination, null, null))
                .hasMessageContaining(message);
    }

    @Test
    void keepsModesAndOwnersAndGivesNewDirectoriesToRoot() {
        Changes changes = copy(Trees.parse("x/"), "d", "/x/y", null, null);

        assertThat(Trees.access(changes.asLayer()))
                .containsExactly("/x 700 5:6", "/x/y 755 0:0", "/x/y/e 700 5:6", "/x/y/f 640 5:6", "/x/y/l 777 5:6");
    }

    @Test
    void anOwnerReachesNewDirectoriesAndAModeSkipsThemAndLinks() {
        Changes changes = copy(Trees.parse("x/"), "d", "/x/y", "7:8", 04711);

        assertThat(Trees.access(changes.asLayer()))
                .containsExactly("/x 700 5:6", "/x/y 755 7:8", "/x/y/e 4711 7:8", "/x/y/f 4711 7:8", "/x/y/l 777 7:8");
    }

    @ParameterizedTest
    @CsvSource({"app, 100:200", "app:staff, 100:50", "100, 100:100", "7:staff, 7:50", "root, 0:0"})
    void looksOwnersUpInTheImageThatIsCopiedTo(String owner, String ids) {
        FileTree image = Trees.of(List.of(
                Trees.file("/etc/passwd", "app:x:100:200::/:/bin/sh\n"), Trees.file("/etc/group", "staff:x:50:\n")));

        assertThat(Trees.access(copy(image, "a.txt", "/x", owner, null).entries()))
                .containsExactly("/x 640 " + ids);
    }

    private static Changes copy(FileTree image, String source, String destination, String owner, Integer mode) {
        Changes changes = Changes.toImage(image, Instant.EPOCH);
        Copy copy = new Copy(
                null,
                List.of(source),
                destination,
                new Access(owner, mode == null ? null : Integer.toOctalString(mode)),
                CopyOptions.DEFAULT,
                Caching.DEFAULT);
        FileCopier.copy(
                copy,
                CopySource.find(SOURCE, "/", source, time -> time),
                "/w",
                changes,
                new Unpacker(Path.of("unused")));
        return changes;
    }
}
