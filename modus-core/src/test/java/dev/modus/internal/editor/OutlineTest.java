package dev.modus.internal.editor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.internal.lang.syntax.Expression;
import dev.modus.internal.lang.syntax.Item;
import dev.modus.internal.lang.syntax.Parser;
import dev.modus.source.Limits;
import dev.modus.source.ModusException;
import dev.modus.source.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutlineTest extends EditorFixture {
    private static final String EVERY_FORM = """
            :- param(go, "1.24"). :- facts(release, "r.csv", ["a"]).
            :- default(app("x")). :- test("t",
            app(_)).
            S::twice(N) :- S, S(), go(N), (S = N -> true ; N != f"${S}-${ N }").
            app(Mode)
            :-
            from("x")::set_cmd([Mode, f"${Mode}"]),
            !go(
            Mode), [Mode] = Mode, run(f\"""
                ${Mode} \\${Not}
                \""")::twice("1").
            empty :- .
            """;

    static Stream<String> validFiles() throws IOException {
        List<String> texts = new ArrayList<>(List.of(EVERY_FORM));
        try (Stream<Path> files = Files.walk(Path.of("../examples"))) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith("Modusfile")).toList()) {
                texts.add(Files.readString(file));
            }
        }
        return texts.stream();
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("validFiles")
    void aValidFileHasTheItemsAndNamesThatTheParserFinds(String text) {
        Source source = new Source("f", text);
        List<Item> parsed = new Parser(source, Limits.DEFAULT, error -> {
                    throw new ModusException(error);
                })
                .file();
        List<OutlineItem> outlined = Outline.of(file, "", source).items();

        assertThat(outlined.stream().map(OutlineItem::span))
                .isEqualTo(parsed.stream().map(Item::span).toList());
        for (int i = 0; i < parsed.size(); i++) {
            assertThat(outlined.get(i).type()).isEqualTo(parsed.get(i).type());
            assertThat(outlined.get(i).mentions().stream().map(OutlineTest::show))
                    .containsExactlyInAnyOrderElementsOf(namesIn(parsed.get(i)));
        }
    }

    private static String show(Mention mention) {
        return switch (mention.role()) {
            case VARIABLE -> "$" + mention.name() + "@" + mention.span().start();
            case OPERAND -> mention.name() + "/0";
            case PREDICATE, OPERATOR -> mention.signature();
        };
    }

    private static List<String> namesIn(Item item) {
        List<String> names = new ArrayList<>();
        List<Expression> parts = List.of();
        if (item instanceof Item.Clause clause) {
            parts = List.of(clause.head(), clause.body());
        } else if (item instanceof Item.OperatorClause clause) {
            Expression operand = new Expression.Literal(clause.operand(), List.of(), clause.span());
            parts = List.of(new Expression.Apply(operand, clause.head(), clause.span()), clause.body());
        } else if (item instanceof Item.Test test) {
            parts = List.of(test.goal());
        } else if (item instanceof Item.Default query) {
            parts = List.of(query.query());
        } else if (item instanceof Item.Param parameter) {
            names.add(parameter.name() + "/1");
        } else if (item instanceof Item.Facts facts) {
            names.add(facts.predicate());
        }
        for (Expression part : parts) {
            part.forEachVariable(
                    each -> names.add("$" + each.name() + "@" + each.span().start()));
            addCalls(part, names);
        }
        return names;
    }

    private static void addCalls(Expression expression, List<String> names) {
        if (expression instanceof Expression.Literal call) {
            names.add(call.signature());
        } else if (expression instanceof Expression.Apply apply) {
            names.add("::" + apply.operator().signature());
        }
        expression.children().forEach(child -> addCalls(child, names));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a", "a :-", "a :- b,", "a :- b(", "a :- b(X,", "a :- (b ;", "a :- b::", "a :- b(\"x", ":-", "a("
            })
    void aHalfWrittenClauseEndsBeforeTheNextRule(String half) {
        open(half + "\nnext(X) :- from(\"alpine\").\n");

        assertThat(Navigation.headings(workspace, file)).last().hasFieldOrPropertyWithValue("title", "next/1");
    }

    @Test
    void everyQuestionHasAnAnswerAtEachKeyWhileAFileIsTyped() {
        for (int typed = 0; typed <= EVERY_FORM.length(); typed++) {
            open(EVERY_FORM.substring(0, typed) + "|\nlast(\"z\").");
            int length = workspace.source(file).text().length();

            assertThat(Completions.at(workspace, file, cursor, Duration.ZERO))
                    .allMatch(candidate -> Outline.touches(candidate.replaced(), cursor));
            assertThat(Description.at(workspace, file, cursor, Duration.ZERO).stream())
                    .allMatch(description -> Outline.touches(description.span(), cursor));
            assertThat(Navigation.references(workspace, file, cursor, true)).allMatch(span -> span.end() <= length);
            assertThat(Navigation.definition(workspace, file, cursor)).allMatch(span -> span.end() <= length);
            assertThat(findings()).allMatch(line -> line.startsWith("Modusfile:"));
        }
    }
}
