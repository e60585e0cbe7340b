package dev.modus.internal.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class DescriptionTest extends EditorFixture {
    private String hover(String text) {
        open(text);
        return Description.at(workspace, file, cursor, AMPLE)
                .map(Description::markdown)
                .orElse("");
    }

    @Test
    void aRuleShowsItsCommentKindAndAnswers() {
        assertThat(hover("""
                        # Not about app.

                        # The *program*.
                        a|pp(Mode) :- mode(Mode), from("x").
                        mode("debug"). mode("release").
                        """)).isEqualTo("""
                        ```modusfile
                        # The *program*.
                        app(Mode)
                        ```

                        An image, defined by 1 rule.

                        2 answers:

                        ```modusfile
                        app("debug")
                        app("release")
                        ```""");
    }

    @Test
    void aCallShowsTheAnswersThatFitItsStrings() {
        assertThat(hover("f(\"a\", \"1\"). # Flags.\nf(\"b\", \"2\").\np(X) :- |f(\"b\", X)."))
                .contains("# Flags.", "Logic, defined by 2 facts.", "1 answer:\n\n```modusfile\nf(\"b\", \"2\")\n```");
    }

    @Test
    void answersSurviveAHalfWrittenClauseAndSaySo() {
        assertThat(hover("v(\"1\").\np(X) :- |v(X), run("))
                .contains("1 answer, without the clauses that have syntax errors", "v(\"1\")");
    }

    @Test
    void manyAnswersAreCutAndLoginsAreMasked() {
        assertThat(hover("|n(N) :- number_between(\"1\", \"25\", N).")).contains("25 answers", "# and 15 more");
        assertThat(hover("|u(\"https://me:secret@example.com/\")."))
                .contains("****")
                .doesNotContain("secret");
    }

    @Test
    void aRuleThatNeedsAnInputOrTooMuchTimeSaysWhyItHasNoList() {
        assertThat(hover("|install(P) :- run(P).")).contains("A layer", "Its answers cannot be listed");

        open("|slow :- number_between(\"1\", \"1e30\", N), number_lt(N, \"0\").");
        assertThat(Description.at(workspace, file, cursor, Duration.ofMillis(1))
                        .orElseThrow()
                        .markdown())
                .endsWith("Its answers take too long to list here.");
    }

    @Test
    void aBuiltinShowsItsHelpUnlessTheFileDefinesTheName() {
        assertThat(hover("a :- b::co|py("))
                .contains("::copy(Source, Destination)", "an operator on an image", "--from");
        assertThat(hover("a :- co|py(\"a\", \"b\").")).contains("a layer", "build context");
        assertThat(hover("tag(\"x\").\na :- |tag(_).")).contains("Logic, defined by 1 fact");
        assertThat(hover("a :- unkn|own.")).isEmpty();
    }

    @Test
    void everyBuiltinHasHelp() {
        assertThat(BuiltinHelp.ALL.stream()
                        .filter(each -> each.text().isEmpty())
                        .map(BuiltinHelp::usage))
                .as("built-ins with no line in builtin-help.txt")
                .isEmpty();
    }
}
