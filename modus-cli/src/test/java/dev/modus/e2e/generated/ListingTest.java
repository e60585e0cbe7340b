package dev.modus.e2e.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The comparison is only as good as its reader, so this checks that the reader loses nothing. */
class ListingTest {
    private static final Node FILE = Node.ofRoot("/caf\351", Node.FILE, 04755, "x");

    @Test
    void anArchiveKeepsEveryByteOfAnAwkwardTree() {
        List<Node> tree = AwkwardTree.generate(new Dice(1), "/t", 300, true);

        assertThat(RawTar.read(RawTar.write(tree))).isEqualTo(tree);
    }

    @Test
    void tellsApartImagesThatDifferInOneRespect() {
        Map<String, String> capability = Map.of(Node.CAPABILITIES, "\200");
        Stream<List<Node>> images = Stream.of(
                List.of(FILE),
                List.of(Node.ofRoot("/caf\350", Node.FILE, 04755, "x")),
                List.of(Node.ofRoot(FILE.path(), Node.FILE, 0755, "x")),
                List.of(Node.ofRoot(FILE.path(), Node.FILE, 04755, "y")),
                List.of(Node.ofRoot(FILE.path(), Node.SYMLINK, 04755, "x")),
                List.of(new Node(FILE.path(), Node.FILE, 04755, 0, 1, "x", Map.of())),
                List.of(new Node(FILE.path(), Node.FILE, 04755, 0, 0, "x", capability)),
                List.of(FILE, FILE.hardLinkAt("/d")),
                List.of(FILE, Node.ofRoot("/d", Node.FILE, 04755, "x")));

        assertThat(images.map(layer -> Listing.ofFiles(List.of(layer)))).doesNotHaveDuplicates();
    }

    @Test
    void aLaterLayerBreaksAHardLinkAndDeletes() {
        Node other = Node.ofRoot("/gone", Node.FILE, 0644, "");
        Listing before = Listing.ofFiles(List.of(List.of(FILE, FILE.hardLinkAt("/d"), other)));

        Listing after = Listing.ofFiles(List.of(
                List.of(FILE, FILE.hardLinkAt("/d"), other),
                List.of(Node.ofRoot("/d", Node.FILE, 04755, "x"), Node.ofRoot("/.wh.gone", Node.FILE, 0, ""))));

        assertThat(before.differences(after))
                .containsExactly(
                        "- /d  file 4755 0:0 \"x\" linked to /caf\\xe9",
                        "+ /d  file 4755 0:0 \"x\"",
                        "- /gone  file 644 0:0 \"\"");
    }
}
