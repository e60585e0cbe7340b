package dev.modus.e2e.generated;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes a random directory that holds what builders get wrong: links, special bits, attributes, owners and odd names. */
final class AwkwardTree {
    /** These are few, so that a copy often meets a file of the same name. */
    private static final List<String> PLAIN_NAMES = List.of("a", "b", "c", "d", "lib", "a.txt", "b.txt", ".hidden");

    private static final List<String> ODD_NAMES = Stream.of(
                    "-n",
                    "a b",
                    "größe",
                    "$HOME",
                    "it's",
                    "q\"q",
                    "two\nlines",
                    "x[1]",
                    "st*r",
                    "back\\slash",
                    "..x",
                    "a:b,c",
                    "#h",
                    "😀",
                    "end.",
                    "n".repeat(120))
            .map(Node::bytes)
            .toList();

    /** The first two are the same name to a program that decodes them as UTF-8. */
    private static final List<String> BINARY_NAMES = List.of("caf\351", "caf\350", "\377\376");

    /** The capabilities {@code cap_net_bind_service=ep} and {@code cap_setuid=ep}. The second is not UTF-8. */
    private static final List<String> CAPABILITIES = Stream.of("0100000200040000", "0100000280000000")
            .map(hex -> new String(HexFormat.of().parseHex(hex + "00".repeat(12)), ISO_8859_1))
            .toList();

    private static final List<Integer> FILE_MODES = List.of(0644, 0644, 0755, 0600, 0444, 0666, 04755, 02755, 06711, 0);
    private static final List<Integer> DIRECTORY_MODES = List.of(0755, 0755, 0755, 0700, 0777, 01777, 02775, 0555);
    private static final List<Integer> IDS = List.of(0, 0, 0, 1000, 1001, 70000);

    private final Dice dice;
    private final boolean binaryNames;
    private final List<Node> nodes = new ArrayList<>();

    private AwkwardTree(Dice dice, boolean binaryNames) {
        this.dice = dice;
        this.binaryNames = binaryNames;
    }

    /** The directory {@code root} and what it holds, parents first. */
    static List<Node> generate(Dice dice, String root, int size, boolean binaryNames) {
        AwkwardTree tree = new AwkwardTree(dice, binaryNames);
        tree.nodes.add(Node.ofRoot(root, Node.DIRECTORY, 0755, ""));
        tree.nodes.add(tree.file(root + "/file"));
        while (tree.nodes.size() < size) {
            String path = tree.any(Node.DIRECTORY).path() + "/" + tree.name();
            if (tree.nodes.stream().noneMatch(node -> node.path().equals(path))) {
                tree.nodes.add(tree.node(path));
            }
        }
        return List.copyOf(tree.nodes);
    }

    /** The file that a node stands for, or null if it is a link that seems to dangle. This only steers choices. */
    static Node follow(List<Node> tree, Node node) {
        if (node.type() != Node.SYMLINK) {
            return node;
        }
        String target = "/" + node.data().replaceAll("^(\\.\\./)+|^/|/$", "");
        // A link is made after its target, so this ends.
        return tree.subList(0, tree.indexOf(node)).stream()
                .filter(other -> other.path().equals(target))
                .findFirst()
                .map(other -> follow(tree, other))
                .orElse(null);
    }

    private String name() {
        return dice.pick(dice.percent(65) ? PLAIN_NAMES : binaryNames && dice.percent(35) ? BINARY_NAMES : ODD_NAMES);
    }

    private Node node(String path) {
        int kind = dice.below(100);
        if (kind < 30) {
            return owned(path, Node.DIRECTORY, dice.pick(DIRECTORY_MODES), "", userAttribute());
        } else if (kind < 65) {
            return file(path);
        } else if (kind < 77) {
            return any(Node.FILE).hardLinkAt(path);
        } else if (kind < 97) {
            return owned(path, Node.SYMLINK, 0777, target(path), Map.of());
        }
        return owned(path, Node.FIFO, 0640, "", Map.of());
    }

    private Node file(String path) {
        String content = dice.percent(10) ? "" : "content " + dice.below(1_000_000) + "\n";
        Map<String, String> attributes =
                dice.percent(15) ? Map.of(Node.CAPABILITIES, dice.pick(CAPABILITIES)) : userAttribute();
        return owned(path, Node.FILE, dice.pick(FILE_MODES), content, attributes);
    }

    private Map<String, String> userAttribute() {
        return dice.percent(10) ? Map.of("user.note", dice.pick("text", "\377\0\n")) : Map.of();
    }

    private String target(String link) {
        String existing = (dice.percent(50) ? any(Node.DIRECTORY) : dice.pick(nodes)).path();
        String toRoot = "../".repeat((int) link.chars().filter(c -> c == '/').count() - 1);
        return dice.pick(
                existing,
                existing,
                toRoot + existing.substring(1),
                toRoot + existing.substring(1),
                toRoot + "../.." + existing,
                any(Node.DIRECTORY).path() + "/",
                name(),
                "/nowhere/" + name());
    }

    private Node owned(String path, char type, int mode, String data, Map<String, String> attributes) {
        return new Node(path, type, mode, dice.pick(IDS), dice.pick(IDS), data, attributes);
    }

    private Node any(char type) {
        return dice.pick(nodes.stream().filter(node -> node.type() == type).toList());
    }
}
