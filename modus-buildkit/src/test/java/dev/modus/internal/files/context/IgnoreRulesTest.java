package dev.modus.internal.files.context;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IgnoreRulesTest {
    private final List<Diagnostic> notices = new ArrayList<>();

    private IgnoreRules parse(String text) {
        return IgnoreRules.parse(text.getBytes(UTF_8), notices::add);
    }

    @Test
    void cleansPatterns() {
        assertThat(parse("# comment\n\n /a/ \n./b//c/../d\n! /e\n #f\u00a0\n").patterns())
                .containsExactly("a", "b/d", "!e", "#f");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void readsAMarkAndCrlfInAnyEncoding(String charset) {
        byte[] bytes = "\uFEFFgröße\r\n!b\r\n".getBytes(Charset.forName(charset));
        assertThat(IgnoreRules.parse(bytes, notices::add).patterns()).containsExactly("größe", "!b");
        assertThat(notices).isEmpty();
    }

    @Test
    void readsWindows1252WithANotice() {
        byte[] bytes = "größe\n".getBytes(Charset.forName("windows-1252"));
        assertThat(IgnoreRules.parse(bytes, notices::add).patterns()).containsExactly("größe");
        assertThat(notices).singleElement().asString().contains("Windows-1252");
    }

    @Test
    void reportsEveryBadLine() {
        assertThatThrownBy(() -> parse("a\n[b\n!\nc\\\n[z-a]"))
                .isInstanceOf(ModusException.class)
                .hasMessageContainingAll(".dockerignore:2:1", "not closed", ":3:1", ":4:1", "backslash", "backwards");
    }

    @Test
    void warnsOfAWindowsPath() {
        parse("build\\output\n\\#name\n");
        assertThat(notices).singleElement().asString().contains(".dockerignore:1:1", "write `/`");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            d d/e/f true
            f d/f false
            *;!**/*.py d/a.py false
            *;!**/*.py d/a.pyc true
            d;!d/e;d/e/f d/e/g false
            d;!d/e;d/e/f d/e/f true
            !d/e;d d/e true
            **/*.log;!d d/a.log true
            . a false
            / a false
            """)
    void theLastRuleThatMatchesWins(String lines, String path, boolean ignored) {
        IgnoreRules rules = parse(lines.replace(';', '\n'));
        IgnoreRules.Verdict verdict = IgnoreRules.Verdict.ROOT;
        for (int end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
            verdict = rules.judge(path.substring(0, end), verdict);
        }
        assertThat(rules.judge(path, verdict).ignored()).isEqualTo(ignored);
    }

    @Test
    void looksIntoAnIgnoredDirectoryOnlyForAnException() {
        IgnoreRules rules = parse("*\n!src/*/keep\n");
        assertThat(List.of("src", "src/a", "src/a/b", "node_modules"))
                .filteredOn(rules::mayKeepBelow)
                .containsExactly("src", "src/a");
    }

    @Test
    void aFileThatCannotBeReadIsAnError(@TempDir Path context) throws IOException {
        Files.createSymbolicLink(context.resolve(".dockerignore"), Path.of("gone"));
        assertThatThrownBy(() -> IgnoreRules.read(context, IgnoreRules.FILE_NAME, notices::add))
                .hasMessageContainingAll(".dockerignore, a symbolic link", "no such file");
    }
}
