package dev.modus.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HumanizeTest {
    @ParameterizedTest
    @CsvSource({"999, 999 B", "1000, 1.0 kB", "999999, 999.9 kB", "2150000, 2.1 MB", "9223372036854775807, 9.2 EB"})
    void sizes(long bytes, String shown) {
        assertThat(Humanize.size(bytes)).isEqualTo(shown);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.0s", "59999, 59.9s", "60000, 1m00s", "7331000, 122m11s"})
    void times(long millis, String shown) {
        assertThat(Humanize.time(millis * 1_000_000)).isEqualTo(shown);
    }

    @Test
    void outputLosesItsColoursAndCannotSteerTheTerminal() {
        assertThat(Humanize.output("\u001b[1;31mred\u001b[0m \u001b]0;title\u0007 \u001b[2J\r\u009b"))
                .isEqualTo("red \\x1b]0;title\\x07 \\x1b[2J\\x0d\\x9b");
    }

    @Test
    void clippingKeepsCharactersWhole() {
        assertThat(Humanize.clip("😀😀😀😀😀😀", 5)).isEqualTo("😀😀...");
    }

    @Test
    void aTableAlignsItsColumnsAndKeepsEachRowOnOneLine() {
        TextTable table = new TextTable(List.of("A", "B", "C"));
        table.add(List.of("two\nlines", "😀", "c"));
        table.add(List.of("", "b"));

        assertThat(table).hasToString("""
                A           B  C
                two\\nlines  😀  c
                            b
                """);
    }
}
