package dev.modus.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.Task;
import dev.modus.plan.Plan;
import java.util.List;
import org.junit.jupiter.api.Test;

class TaskLabelsTest {
    private static final List<Plan> LONG = Matrix.plans("""
            base("registry.example.com/library/debian:bookworm-slim").
            base("registry.example.com/library/debian:trixie-slim").
            base("alpine").
            mode("debug"). mode("release").
            builder(Project, Base, Mode) :- base(Base), mode(Mode), from(Base), run(f"set -eu; ./configure; make -j4 all ${Mode}").
            """, "builder(\"webshop\", B, M)");

    private static List<String> rows(List<Plan> plans, int width) {
        TaskLabels labels = new TaskLabels(plans);
        return Matrix.runs(plans).stream().map(task -> labels.row(task, width)).toList();
    }

    @Test
    void aRowLosesFirstWhatDoesNotTellItApart() {
        assertThat(rows(LONG, 200).get(2))
                .startsWith(
                        "[builder(\"webshop\", \"registry.example.com/library/debian:bookworm-slim\", \"debug\")] run(");
        assertThat(rows(LONG, 65).get(2)).startsWith("[builder(.., \"..bookworm..\", \"debug\")] run(\"set -eu;");
        assertThat(rows(LONG, 40).get(2)).startsWith("[builder(bookworm,debug)] run(");
    }

    @Test
    void rowsFitAnyWidthAndStayApartInANarrowWindow() {
        for (int width = 3; width < 160; width++) {
            int most = width;
            assertThat(rows(LONG, width)).allMatch(row -> row.length() <= most);
            if (width >= 30) {
                assertThat(rows(LONG, width).stream().map(row -> row.substring(0, row.indexOf(']'))))
                        .as("in %d columns", width)
                        .doesNotHaveDuplicates();
            }
        }
    }

    @Test
    void noWidthShowsCredentialsOrControlCharacters() {
        List<Plan> plans = Matrix.plans("""
                url("https://alice:hunter2@example.com/a/long/path/one\u001b[2J\\n"). url("https://bob:swordfish@example.com/two").
                app(U) :- url(U), from("x"), run(f"fetch ${U}").
                """, "app(U)");

        for (int width = 3; width < 160; width++) {
            assertThat(String.join(" ", rows(plans, width)))
                    .doesNotContain("alice", "hunt", "bob", "sword", "\u001b", "\n");
        }
    }

    @Test
    void severalPlatformsAreNamedInTheLabel() {
        List<Plan> plans = Matrix.plans("app :- from(\"x\"), run(\"make\").", "app", "linux/amd64", "linux/arm64");
        Task named = new Task(
                "run(\"make\") for linux/arm64", Matrix.runs(plans).get(1).step());

        assertThat(rows(plans, 80))
                .containsExactly("[app linux/amd64] run(\"make\")", "[app linux/arm64] run(\"make\")");
        assertThat(new TaskLabels(plans).row(named, 80)).isEqualTo("[app linux/arm64] run(\"make\")");
        assertThat(rows(plans, 20).get(1)).startsWith("[app arm64] ");
    }
}
