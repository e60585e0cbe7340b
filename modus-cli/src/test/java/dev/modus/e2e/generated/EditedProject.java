package dev.modus.e2e.generated;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.Program;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.build.Secret;
import dev.modus.plan.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A family of answers that is edited again and again. It reads three awkward trees: those of the context, of a
 * Dockerfile's folder in it, and of a named context.
 */
public final class EditedProject {
    /** What was done, and whether every fingerprint must stay the same. */
    public record Edit(String description, boolean harmless) {}

    private static final List<String> DIRECTORIES = List.of("context", "context/folder", "named");
    private static final List<String> IGNORE_FILES = List.of(
            "context/.dockerignore",
            "context/folder/.dockerignore",
            "context/folder/Dockerfile.dockerignore",
            "named/.dockerignore");

    private final Dice dice;
    private final String repository;
    private final List<EditableRule> rules = new ArrayList<>();
    private Path checkout;
    private String variable = "Name";
    private String comment = "";
    private String secret = "0";
    private String baseName = "file";
    private Map<String, String> labels = Map.of();

    /**
     * Writes the project of a seed.
     *
     * @param repository where the base and the answers are tagged
     * @param shell an image that can run commands, or null to leave out the runs
     */
    public EditedProject(long seed, Path home, int answers, String repository, String shell) throws IOException {
        this.dice = new Dice(seed);
        this.repository = repository;
        this.checkout = home.resolve("checkout");
        List<Node> tree = AwkwardTree.generate(dice, "/src", 16, false);
        for (String directory : DIRECTORIES) {
            TreeEdits.write(tree, checkout.resolve(directory));
            Files.writeString(checkout.resolve(directory).resolve(".dockerignore"), "**/*.log\n");
        }
        writeDockerfile();
        IntStream.range(0, answers).forEach(i -> rules.add(new EditableRule(dice, tree, repository + ":base", shell)));
    }

    private String writeDockerfile() throws IOException {
        String copy = "COPY " + dice.pick("", "--chmod=750 ", "--exclude=a ", "--parents ") + "$SOURCE "
                + dice.pick("/to/", "/");
        Files.writeString(
                checkout.resolve("context/folder/Dockerfile"),
                "FROM " + repository + ":base\nARG SOURCE\nWORKDIR /m\n" + copy
                        + dice.pick("\n", "\nCOPY src/$NAME* /name/\n"));
        return "the Dockerfile has " + copy;
    }

    /** The request that builds the base of the answers, under a tag that moves. */
    public BuildRequest base() {
        Program program = Program.parse(
                "base :- (from(\"scratch\"), write(\"/base\", \"base\"))::set_env(\"DIR\", \"src\")::set_env(\"NAME\", \"%s\")."
                        .formatted(baseName));
        return BuildRequest.of(
                        checkout,
                        program.query("base")
                                .tags(List.of(repository + ":base"))
                                .plan())
                .request();
    }

    public BuildOptions answers() {
        StringBuilder text = new StringBuilder(comment);
        for (int i = 0; i < rules.size(); i++) {
            text.append("case(%1$s) :- %1$s = \"%2$d\", %3$s.\n".formatted(variable, i, rule(i)));
        }
        Path context = checkout.resolve("context");
        Plan plan = Program.parse(text.toString())
                .query("case(X)")
                .context(context)
                .tags(List.of(repository + ":${X}"))
                .plan();
        return BuildRequest.of(context, plan)
                .contexts(Map.of("named", new ContextSource.Directory(checkout.resolve("named"))))
                .secrets(Map.of("key", new Secret(secret.getBytes(UTF_8))))
                .labels(labels);
    }

    public String rule(int answer) {
        return rules.get(answer).text();
    }

    public Edit edit() throws IOException {
        boolean harmless = dice.percent(20);
        String description = harmless ? harmlessEdit() : realEdit();
        return description == null ? edit() : new Edit(description, harmless);
    }

    private String realEdit() throws IOException {
        int kind = dice.below(100);
        if (kind < 70) {
            return someTree().edit();
        } else if (kind < 82) {
            return editIgnoreFile(checkout.resolve(dice.pick(IGNORE_FILES)));
        } else if (kind < 92) {
            rules.forEach(rule -> rule.edit(dice));
            return "an edit of each rule";
        } else if (kind < 95) {
            return writeDockerfile();
        } else if (kind < 98) {
            baseName = dice.pick("file", "a", "lib");
            return "the base has NAME=" + baseName;
        }
        labels = Map.of("label", dice.pick("1", "2"));
        return "--label " + labels;
    }

    private String editIgnoreFile(Path file) throws IOException {
        if (file.endsWith("Dockerfile.dockerignore") && Files.deleteIfExists(file)) {
            return "remove " + file;
        }
        String lines =
                dice.pick("", "**/a\n", "**/*.txt\n", "src/*\n!src/*/a*\n!src/file\n", "src/lib\n", "*/*/*\n!**/b\n");
        Files.writeString(file, lines + "**/*.log\n");
        return file + " has " + lines.lines().toList();
    }

    private String harmlessEdit() throws IOException {
        String number = Integer.toString(dice.below(1_000_000));
        switch (dice.below(6)) {
            case 0 -> {
                checkout = Files.move(checkout, checkout.resolveSibling("checkout" + number + "-" + System.nanoTime()));
                return "move the checkout";
            }
            case 1 -> {
                comment += "# " + number + "\n\n";
                variable = "V" + number;
                return "a comment and a variable's name";
            }
            case 2 -> {
                secret = number;
                return "a new secret";
            }
            case 3 -> {
                return someTree().writeLog();
            }
            default -> {
                return someTree().touch();
            }
        }
    }

    private TreeEdits someTree() {
        return new TreeEdits(
                dice,
                checkout.resolve(dice.percent(35) ? "context" : dice.pick(DIRECTORIES))
                        .resolve("src"));
    }
}
