package dev.modus.internal.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateTest {
    private static final Map<String, String> VALUES = Map.of("V", "1.2.3", "EMPTY", "", "PATH", "/a/b*/c");

    private static String expand(Template template) {
        return template.expand(VALUES::get, name -> {});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', emptyValue = "", textBlock = """
            $V-${V}x$Vx                  | 1.2.3-1.2.3x
            ${NONE:-a}${EMPTY:-b}${V:-c} | ab1.2.3
            ${NONE-a}${EMPTY-b}          | a
            ${NONE:+a}${EMPTY:+b}${V:+c} | c
            ${NONE+a}${EMPTY+b}          | b
            ${NONE:-${NONE:-$V\\}}}      | 1.2.3}
            ${V#*.} ${V##*.}             | 2.3 3
            ${V%.*} ${V%%.*}             | 1.2 1
            ${V/./-} ${V//./$V}          | 1-2.3 11.2.321.2.33
            ${PATH//\\//_} ${PATH%\\*/c} | _a_b*_c /a/b
            ${V//*/x} ${V//?/x}          | x xxxxx
            ${V#x}${V%?}                 | 1.2.31.2.
            \\$V \\\\$V \\n 'a' "b" $ \\ | $V \\1.2.3 \\n 'a' "b" $ \\
            """)
    void expandsAndPrintsBack(String text, String expected) {
        Template template = Template.parse(text);
        assertThat(expand(template)).isEqualTo(expected);
        assertThat(Template.parse(template.toString())).isEqualTo(template);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            '$V'"$V"\\$V       | $V1.2.3$V
            "a \\"b\\" \\n"\\n | a "b" \\nn
            ${NONE:-"a}b"}     | a}b
            "it's"             | it's
            """)
    void aDockerfileWordLosesItsQuotes(String text, String expected) {
        Template template = TemplateParser.inWord(text, '\\');
        assertThat(expand(template)).isEqualTo(expected);
        assertThat(Template.parse(template.toString())).isEqualTo(template);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            ${V             | a closing } is missing
            ${}             | followed by a name
            ${V:1}          | after a name
            ${NONE:?say it} | NONE is not set: say it
            ${EMPTY:?}      | EMPTY is empty
            """)
    void saysWhatIsWrong(String text, String message) {
        assertThatThrownBy(() -> expand(Template.parse(text))).hasMessageContaining(message);
    }

    @Test
    void onlyAnUnsetNameWithNoFallbackIsReported() {
        List<String> unset = new ArrayList<>();
        Template.parse("$A ${B:-x} ${C:+$D} ${E%x} $EMPTY").expand(VALUES::get, unset::add);
        assertThat(unset).containsExactly("A", "E");
    }

    @Test
    void whatIsNotKnownYetStays() {
        assertThat(Template.parse("$V:$HOME:${X:-$V}").expandKnown(VALUES::get)).hasToString("1.2.3:$HOME:${X:-$V}");
    }
}
