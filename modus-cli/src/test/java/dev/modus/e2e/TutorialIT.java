package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Follows the tutorial. A code block with a file's name after its language is saved under that name. In a console block
 * each command is run, and must print the lines shown, ids aside, where {@code ...} stands for any others, or
 * for the rest of a line.
 */
class TutorialIT {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)(?: (\\S+))?\\n(.*?)^```$");

    @Test
    void itsCommandsPrintWhatItShows() {
        Project project = new Project();
        Engine engine = Engine.any();
        String tutorial = Io.get(() -> Files.readString(Checkout.ROOT.resolve("docs/tutorial.md")));
        int commands = 0;

        for (MatchResult block : BLOCK.matcher(tutorial).results().toList()) {
            if (block.group(2) != null) {
                project.file(block.group(2), block.group(3));
            } else if (block.group(1).equals("console")) {
                for (String exchange : block.group(3).substring("$ ".length()).split("(?m)^\\$ ", -1)) {
                    check(project, engine, exchange.lines().toList());
                    commands++;
                }
            }
        }

        assertThat(commands)
                .isEqualTo(
                        tutorial.lines().filter(line -> line.startsWith("$ ")).count());
    }

    private static void check(Project project, Engine engine, List<String> exchange) {
        List<String> shown = exchange.subList(1, exchange.size());
        boolean fails = shown.stream().anyMatch(line -> line.contains("error:"));

        Result result =
                project.shell(exchange.get(0)).needing("jq").on(engine).run().exits(fails ? 1 : 0);

        StringBuilder expected = new StringBuilder();
        shown.forEach(line -> expected.append(pattern(masked(line))));
        assertThat(masked(fails ? result.err() : result.out()))
                .as(exchange.get(0))
                .matches(expected.toString());
    }

    private static String pattern(String line) {
        if (line.equals("...")) {
            return "(?s:.*)";
        }
        return line.endsWith(" ...")
                ? Pattern.quote(line.replaceFirst("\\.{3}$", "")) + ".+\n"
                : Pattern.quote(line + "\n");
    }

    private static String masked(String text) {
        return text.replaceAll("\\b[0-9a-f]{12,64}\\b", "ID");
    }
}
