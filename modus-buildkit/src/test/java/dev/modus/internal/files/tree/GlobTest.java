package dev.modus.internal.files.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.source.ModusException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    private static final Map<String, String> AS_REGEX = Map.of(
            "a", "a", "b", "b", "/", "/", "?", "[^/]", "*a", "[^/]*a", "**/b", "(.*/)?b", "[^a]", "[^a]", "[a-b]",
            "[ab]");

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            *.txt a.txt true
            *.txt d/a.txt false
            ?.txt 😀.txt true
            **/a a true
            **/a d/e/a true
            **/a da false
            **a d/da true
            **a* da false
            d/** d false
            d/** d/e/f true
            d/**/f d/f true
            [!a] ! true
            [!a] b false
            [a-] - true
            []a] ] true
            \\*\\[ *[ true
            {a,b} a false
            a+(b)|$ a+(b)|$ true
            """)
    void matchesPathsAsDockerDoes(String pattern, String path, boolean expected) {
        assertThat(Glob.ofPath(pattern).matches(path)).isEqualTo(expected);
    }

    @Property(seed = "1")
    void agreesWithARegularExpression(
            @ForAll("parts") List<String> parts, @ForAll @Chars({'a', 'b', '/'}) @StringLength(max = 6) String path) {
        String regex = parts.stream().map(AS_REGEX::get).collect(Collectors.joining());
        Glob glob = Glob.ofPath(String.join("", parts));
        assertThat(glob.matches(path)).isEqualTo(path.matches(regex));
        for (int end = 0; end < path.length() && path.matches(regex); end++) {
            assertThat(glob.canContinue(path.substring(0, end))).isTrue();
        }
    }

    @Provide
    Arbitrary<List<String>> parts() {
        return Arbitraries.of(AS_REGEX.keySet().stream().sorted().toList())
                .list()
                .ofMaxSize(4);
    }

    @Test
    void doesNotBacktrack() {
        assertThat(Glob.ofPath("*a".repeat(200) + "*b?").matches("a".repeat(4000)))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            /a/b /a/b
            /a/b*/c /a
            /[ab] /
            /a\\*/b? /a\\*
            """)
    void findsThePartBeforeTheWildcards(String path, String fixed) {
        assertThat(Glob.fixedPart(path)).isEqualTo(fixed);
    }

    @Test
    void saysHowToWriteABracket() {
        assertThatThrownBy(() -> Glob.ofName("a["))
                .isInstanceOf(ModusException.class)
                .hasMessageContaining("[[]");
    }
}
