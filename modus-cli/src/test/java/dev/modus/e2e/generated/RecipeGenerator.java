package dev.modus.e2e.generated;

import static dev.modus.e2e.generated.RecipeStep.call;
import static dev.modus.e2e.generated.ReferenceDockerfile.word;

import dev.modus.e2e.generated.RecipeStep.CopyStep;
import dev.modus.e2e.generated.RecipeStep.MergeStep;
import dev.modus.e2e.generated.RecipeStep.PlainSetting;
import dev.modus.e2e.generated.RecipeStep.RunStep;
import dev.modus.e2e.generated.RecipeStep.SetUser;
import dev.modus.e2e.generated.RecipeStep.SetWorkdir;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Makes random recipes. They are short, so that they build fast and a failure is easy to read. */
public final class RecipeGenerator {
    private static final List<String> NUMERIC_OWNERS = List.of("1234", "1000", "1000:50", "0:7", "70000:70001");
    private static final List<String> NAMED_OWNERS = List.of("app", "app", "app:staff", "root", "12:staff", "app:7");
    private static final List<String> VALUES = List.of("plain", "", "two words", "$PATH", "a=b", "'q' \"q\" \\ `x` é");

    private final Dice dice;
    private final Fixtures fixtures;
    private final BaseFixture base;
    private final boolean runs;
    /** The paths that earlier steps wrote to. Later steps often go there, since that is where steps interact. */
    private final List<String> touched = new ArrayList<>();

    private RecipeGenerator(Dice dice, Fixtures fixtures, BaseFixture base, boolean runs) {
        this.dice = dice;
        this.fixtures = fixtures;
        this.base = base;
        this.runs = runs && base.hasShell();
    }

    public static Recipe generate(Fixtures fixtures, long seed) {
        Dice dice = new Dice(seed);
        BaseFixture base = dice.percent(12) ? BaseFixture.SCRATCH : dice.pick(fixtures.bases());
        return new RecipeGenerator(dice, fixtures, base, dice.percent(55)).recipe();
    }

    private Recipe recipe() {
        List<RecipeStep> steps = new ArrayList<>();
        do {
            while (dice.percent(40)) {
                steps.add(setting());
            }
            steps.add(dice.percent(25) ? merge() : layer());
        } while (steps.size() < 4 && dice.percent(30));
        if (dice.percent(15)) {
            steps.add(setting());
        }
        return new Recipe(base, List.copyOf(steps));
    }

    private RecipeStep layer() {
        return runs && dice.percent(65) ? run(dice.maybe(25, this::owner), dice.maybe(20, this::cache)) : copy();
    }

    private RecipeStep merge() {
        // The runs of a merge must agree on these.
        String user = dice.maybe(25, () -> dice.percent(50) ? "0" : owner());
        String cache = dice.maybe(15, this::cache);
        List<RecipeStep> parts = new ArrayList<>();
        do {
            parts.add(runs && dice.percent(50) ? run(user, cache) : copy());
        } while (parts.size() < 2 || (parts.size() < 4 && dice.percent(25)));
        return new MergeStep(List.copyOf(parts));
    }

    private RecipeStep setting() {
        int kind = dice.below(100);
        if (kind < 45) {
            return new SetWorkdir(directory());
        } else if (kind < 75) {
            return new SetUser(owner());
        }
        String value = dice.pick(VALUES);
        String list = Fixtures.json(List.of("x", value));
        return dice.pick(List.of(
                new PlainSetting(call("set_env", "A", value), "ENV A=" + word(value)),
                new PlainSetting(call("set_env", "HOME", "/tmp"), "ENV HOME=/tmp"),
                new PlainSetting(call("append_path", "/opt/bin"), "ENV PATH=$PATH:/opt/bin"),
                new PlainSetting(call("set_label", "a.b", value), "LABEL a.b=" + word(value)),
                new PlainSetting("set_cmd(" + list + ")", "CMD " + list),
                // Modus always clears the command. Docker clears only that of the base.
                new PlainSetting("set_entrypoint(" + list + ")", "ENTRYPOINT " + list + "\nCMD []"),
                new PlainSetting(call("set_volume", "/t"), "VOLUME /t"),
                new PlainSetting(call("set_expose", "53/udp"), "EXPOSE 53/udp")));
    }

    private RecipeStep copy() {
        Recipe from = null;
        String source;
        if (dice.percent(45)) {
            source = source(fixtures.context()).substring(1);
        } else {
            BaseFixture other = dice.pick(fixtures.bases());
            RecipeGenerator stage = new RecipeGenerator(dice, fixtures, other, runs);
            int kind = dice.below(100);
            if (kind < 15) {
                from = new Recipe(other, List.of(stage.layer()));
                source = dice.pick("/t", "/t", "/t/*", "/home", "/tmp");
            } else if (kind < 30) {
                from = new Recipe(other, List.of(new SetWorkdir("/t")));
                source = "." + source(other.tree()).substring("/t".length());
            } else {
                from = new Recipe(other, List.of());
                source = source(other.tree());
            }
        }
        return new CopyStep(
                from,
                source,
                destination(),
                dice.maybe(30, this::owner),
                dice.maybe(15, () -> dice.pick("755", "644", "0", "4755", "2770", "1777")),
                dice.maybe(10, this::directory));
    }

    private String source(List<Node> tree) {
        String directory = path(tree, node -> node.type() == Node.DIRECTORY);
        int kind = dice.below(100);
        if (kind < 40) {
            return literal(directory) + dice.pick("", "", "/", "/.");
        } else if (kind < 82) {
            // A dangling link is seldom chosen, because that copy is refused.
            boolean anything = dice.percent(15);
            return literal(path(tree, node -> anything || AwkwardTree.follow(tree, node) != null));
        }
        return literal(directory) + dice.pick("/*", "/*.txt", "/?", "/[a-c]*", "/[^a]", "/*/a*", "/f*");
    }

    /** A pattern for this path. Docker misreads an escaped wildcard when it sends a context, so {@code ?} is used. */
    private static String literal(String path) {
        return path.replaceAll("[\\[*\\\\]", "?");
    }

    private String destination() {
        int kind = dice.below(100);
        String path;
        if (kind < 20) {
            path = dice.pick(".", ".", "./", "rel", "rel/deep/", "../up", "..");
        } else if (kind < 30) {
            path = dice.pick("/", "/tmp", "/etc/", "/home/app", "/a b/$x/é");
        } else {
            path = somewhere() + dice.pick("", "", "", "/", "/", "/new", "/new/deep/", "/.");
        }
        touched.add(path);
        return path;
    }

    private String directory() {
        String path = dice.percent(35)
                ? dice.pick("/work", "/work/deep", "rel", "..", "/home/app/w", "/tmp", "/", "/a b/$x")
                : path(base.tree(), this::mayBeDirectory) + dice.pick("", "/w", "/w/deep");
        touched.add(path);
        // A Dockerfile cannot have a line break in a working directory.
        return path.replace('\n', ' ');
    }

    private String somewhere() {
        if (!touched.isEmpty() && dice.percent(45)) {
            return dice.pick(touched);
        }
        // A file is seldom chosen, because most copies onto one are refused.
        boolean anything = dice.percent(12);
        return dice.percent(25)
                ? dice.pick("/new", "/new/deep")
                : path(base.tree(), node -> anything || mayBeDirectory(node));
    }

    private boolean mayBeDirectory(Node node) {
        Node target = AwkwardTree.follow(base.tree(), node);
        return target == null || target.type() == Node.DIRECTORY;
    }

    /** The path of one of the wanted files, of those that a Modusfile can spell. */
    private String path(List<Node> tree, Predicate<Node> wanted) {
        List<Node> choices = tree.stream()
                .filter(wanted.and(node -> Node.isText(node.path())))
                .toList();
        return choices.isEmpty() ? "/t" : Node.text(dice.pick(choices).path());
    }

    private String owner() {
        return dice.pick(base.layers().isEmpty() || dice.percent(45) ? NUMERIC_OWNERS : NAMED_OWNERS);
    }

    private String cache() {
        return dice.pick("/cache", "/var/cache/deep", "/home/app/.cache/pip", "/tmp/cache", "/t/cache");
    }

    private RecipeStep run(String user, String cache) {
        List<String> commands = new ArrayList<>();
        do {
            commands.add(command());
        } while (commands.size() < 4 && dice.percent(55));
        // A command may be denied. That shows in the files, so the step itself need not fail.
        return new RunStep(
                String.join("; ", commands) + "; true",
                dice.maybe(20, this::directory),
                dice.maybe(20, () -> dice.pick(VALUES)),
                user,
                cache);
    }

    private String command() {
        String some = quoted(dice.percent(50) ? somewhere() : path(base.tree(), node -> true));
        // Opening a FIFO would wait for ever.
        String ifFile = "[ -f " + some + " ] && ";
        String log = " >> /tmp/log" + dice.below(1000);
        String made = dice.pick("made", "/tmp/made", "/t/made", "/home/app/made") + dice.below(3);
        return dice.pick(
                "echo $(id -u) $(id -G) $(umask) \"$(pwd -P)\" \"$HOME\" \"$A\" $PATH" + log,
                "echo $(id -u) $(id -G) $(umask) \"$(pwd -P)\" \"$HOME\" \"$A\" $PATH" + log,
                "stat -c '%a %u:%g %F' . " + some + log,
                "touch " + made,
                "mkdir -p " + made + "/sub",
                "echo x > " + made + " && ln " + made + " " + made + ".link && chmod 4750 " + made,
                "echo x > \"$(printf '/tmp/caf\\351')\"; ln -s \"$(printf 'caf\\350')\" " + made,
                "ln -s " + some + " " + made,
                ifFile + "echo more >> " + some,
                ifFile + "ln " + some + " " + made,
                "[ " + some + " -ef / ] || chmod " + dice.pick("700", "2775", "u+s") + " " + some,
                "[ " + some + " -ef / ] || chown -h 1000:50 " + some,
                "rm -rf " + quoted(path(base.tree(), node -> true)),
                "mv " + quoted(path(base.tree(), node -> true)) + " " + made,
                replaced(quoted(path(base.tree(), node -> true))));
    }

    private String replaced(String path) {
        return "rm -rf " + path + " && " + dice.pick("mkdir ", "touch ", "ln -s /tmp ") + path;
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
