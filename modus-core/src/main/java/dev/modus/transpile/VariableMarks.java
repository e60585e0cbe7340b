package dev.modus.transpile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.step.BaseRewriter;
import dev.modus.internal.step.ExpandableText;
import dev.modus.internal.step.Modifier;
import dev.modus.internal.step.StepDescription;
import dev.modus.internal.step.StepNotation;
import dev.modus.internal.step.Template;
import dev.modus.internal.util.Text;
import dev.modus.plan.Expand;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Span;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Carries the variables of {@code ::expand} through code that works on plain text. Each variable becomes a mark that
 * has no slash, space or quote, so that paths can be joined and cleaned as usual. Quoting turns it back at the end.
 */
final class VariableMarks {
    /** Unicode reserves this code point for a program's own use. */
    private static final String EDGE = "\uFDD0";

    private static final Pattern MARK = Pattern.compile(EDGE + "((?:[0-9a-f]{2})+)" + EDGE);

    private VariableMarks() {}

    /** Refuses a user's text that would be taken for a mark, and so be written without quotes. */
    static void refuseMarks(Plan plan) {
        for (Step step : BaseRewriter.allSteps(plan)) {
            refuseMarks(
                    StepNotation.of(step, image -> "") + StepDescription.unmaskedAddress(step.action()), step.span());
        }
        plan.images().forEach(image -> refuseMarks(image.literal(), image.step().span()));
    }

    private static void refuseMarks(String text, Span place) {
        if (text.contains(EDGE)) {
            throw Quoting.unsupported(place, "a text that holds U+FDD0, which is no character");
        }
    }

    /** The step with a mark for each variable, and all other text plain. */
    static Step marked(Step step, Syntax syntax) {
        Expand expand = step.expand();
        if (expand == null) {
            return step;
        } else if (!expand.workdirs().isEmpty()) {
            throw Quoting.unsupported(step.span(), "a path that starts with a variable inside an `::in_workdir`");
        }
        ExpandableText marking = new ExpandableText(text -> mark(Template.parse(text), step.span(), syntax));
        return new Step(step.number(), step.parent(), marking.in(step.action()), null, step.span(), step.rule());
    }

    static boolean isIn(String text) {
        return MARK.matcher(text).find();
    }

    /** Whether the text starts with a variable, so that nobody can tell if it is an absolute path. */
    static boolean starts(String text) {
        return MARK.matcher(text).lookingAt();
    }

    /** The variables in a text, such as {@code ${HOME}}. */
    static List<String> variables(String text) {
        return MARK.matcher(text).results().map(VariableMarks::variable).toList();
    }

    private static String variable(MatchResult mark) {
        return new String(HexFormat.of().parseHex(mark.group(1)), UTF_8);
    }

    /** Changes the plain parts of a text in one way, and its variables, such as {@code ${HOME}}, in another. */
    static String write(String text, UnaryOperator<String> plain, UnaryOperator<String> variable) {
        StringBuilder out = new StringBuilder();
        int end = 0;
        for (Matcher mark = MARK.matcher(text); mark.find(); end = mark.end()) {
            out.append(mark.start() == end ? "" : plain.apply(text.substring(end, mark.start())));
            out.append(variable.apply(variable(mark)));
        }
        return out + (end > 0 && end == text.length() ? "" : plain.apply(text.substring(end)));
    }

    private static String mark(Template template, Span place, Syntax syntax) {
        StringBuilder text = new StringBuilder();
        for (Template.Piece piece : template.pieces()) {
            if (piece instanceof Template.Variable variable) {
                byte[] written = written(variable, place, syntax).getBytes(UTF_8);
                text.append(EDGE).append(HexFormat.of().formatHex(written)).append(EDGE);
            } else {
                text.append(((Template.Plain) piece).text());
            }
        }
        return text.toString();
    }

    private static String written(Template.Variable variable, Span place, Syntax syntax) {
        Modifier modifier = variable.modifier();
        if (!List.of("", ":-", ":+").contains(modifier.sign())) {
            syntax.need(Syntax.Addition.MODIFIERS, place);
        }
        return "${" + variable.name() + modifier.sign() + inBraces(variable.word(), place, syntax)
                + (modifier.replaces() ? "/" + inBraces(variable.replacement(), place, syntax) : "") + "}";
    }

    /** Docker's versions and the shells read escapes between the braces differently, so none is written. */
    private static String inBraces(Template template, Span place, Syntax syntax) {
        return write(
                mark(template, place, syntax),
                plain -> {
                    if (!plain.matches("[^\\\\$\"'`{}\\[\\p{Cntrl}]*")) {
                        throw Quoting.unsupported(place, Text.quote(plain) + " inside `${...}`");
                    }
                    return plain;
                },
                variable -> variable);
    }
}
