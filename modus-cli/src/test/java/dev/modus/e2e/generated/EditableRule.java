package dev.modus.e2e.generated;

import static dev.modus.e2e.generated.RecipeStep.call;

import dev.modus.internal.util.Text;
import java.util.List;
import java.util.function.Supplier;

/**
 * The body of a rule that reads local files in some way. It is written from a list of random numbers, one for each choice,
 * so changing one number makes a small edit, such as one operator more.
 */
final class EditableRule {
    private final int[] choices = new int[64];
    private final List<Node> tree;
    private final String base;
    private final String shell;
    private int used;

    /**
     * Makes a rule.
     *
     * @param tree the paths that each directory starts with
     * @param base an image in which {@code $DIR} and {@code $NAME} are parts of such paths
     * @param shell an image that can run commands, or null for a rule without them
     */
    EditableRule(Dice dice, List<Node> tree, String base, String shell) {
        this.tree = tree;
        this.base = base;
        this.shell = shell;
        for (int i = 0; i < choices.length; i++) {
            choices[i] = dice.below(1 << 20);
        }
    }

    void edit(Dice dice) {
        text();
        choices[dice.below(Math.min(used, choices.length))] = dice.below(1 << 20);
    }

    String text() {
        used = 0;
        int kind = below(100);
        if (kind < 6) {
            return pick("context(\"named\")", "context(\"named\")::" + setting(), "context(\"named\"), " + layer());
        } else if (kind < 22) {
            return "dockerfile(\"folder\", " + Text.list(List.of("--build-arg=SOURCE=" + source())) + ")";
        }
        // An engine cannot save an image that has no layer.
        String image = "(" + call("from", base) + ")" + maybe(25, () -> "::" + setting()) + ", mkdir(\"/m\"), ";
        if (shell != null && kind < 55) {
            return image + "(" + call("from", shell) + ", " + run() + ")::copy(\"/out\", \"/out\")";
        }
        return image + (kind < 85 ? layer() : "(" + layer() + ", " + layer() + ")::merge");
    }

    private String run() {
        if (below(100) < 25) {
            return "(mkdir(\"/out\"), " + origin() + call("copy", source(), pick("/out/x", "/out/"))
                    + ", run(\"touch /out/ran\"))::merge";
        }
        boolean expands = below(100) < 15;
        String mount = origin()
                + call("mount", expands ? pick("$DIR", "src/$NAME") : pick(".", path(), path(), path()), "/mounted");
        return "(" + mount + ", run(\"mkdir /out; cp -a /mounted /out/; env | grep ^A= >/out/env; true\")"
                + maybe(30, () -> "::" + call("in_env", "A", pick("1", "2")))
                + "::with_secret(\"key\", \"/run/key\"))"
                + (expands ? "::expand" : "");
    }

    private String layer() {
        boolean expands = below(100) < 15;
        String sources = expands
                ? Text.quote(pick("$DIR", "src/$NAME", "${DIR}/*"))
                : below(100) < 15 ? Text.list(List.of(source(), source())) : Text.quote(source());
        String destination = sources.startsWith("[") ? pick("/to/", "/") : pick("/to", "/to/", "/", "rel", "/m");
        return origin() + pick("copy", "copy", "copy", "unpack") + "(" + sources + ", " + Text.quote(destination) + ")"
                + maybe(25, () -> "::exclude(" + Text.list(patterns(expands)) + ")")
                + maybe(20, () -> "::parents")
                + maybe(10, () -> "::link")
                + maybe(15, () -> "::" + call("chmod", pick("755", "640")))
                + maybe(15, () -> "::" + call("chown", pick("1", "1:2")))
                + maybe(10, () -> "::" + call("in_workdir", pick("/w", "/m")))
                + (expands ? "::expand" : "");
    }

    private List<String> patterns(boolean expands) {
        return pick(List.of(
                List.of("*.txt"),
                List.of("**/a"),
                List.of("*", "!*/a*"),
                List.of("**/lib", "!**/lib/b"),
                List.of(expands ? "$NAME" : "file")));
    }

    private String origin() {
        return pick("", "", "", "context(\"named\")::", "(context(\"named\")::set_workdir(\"/\"))::");
    }

    private String setting() {
        return pick(
                call("set_env", "NAME", pick("a", "b", "file")),
                call("set_workdir", pick("/w", "/m")),
                call("set_label", "a", pick("1", "2")),
                call("set_annotation", "a", "1"),
                call("set_user", pick("1", "2")));
    }

    private String source() {
        String path = path();
        String parent = path.contains("/") ? path.substring(0, path.lastIndexOf('/')) : path;
        return pick(
                ".",
                "src",
                path,
                path,
                parent + "/",
                parent + "/*",
                parent + "/*.txt",
                parent + "/?",
                "src/*/*",
                "src/./*",
                path + "/a");
    }

    /** Returns a path of the tree in which no character has a special meaning. */
    private String path() {
        return pick(tree.stream()
                .map(node -> node.path().substring(1))
                .filter(path -> path.matches("[a-z./]+"))
                .toList());
    }

    private String maybe(int percent, Supplier<String> text) {
        // The choices that follow stay the same whether or not the text is used.
        boolean wanted = below(100) < percent;
        String written = text.get();
        return wanted ? written : "";
    }

    private String pick(String... options) {
        return pick(List.of(options));
    }

    private <T> T pick(List<T> options) {
        return options.get(below(options.size()));
    }

    private int below(int bound) {
        return choices[used++ % choices.length] % bound;
    }
}
