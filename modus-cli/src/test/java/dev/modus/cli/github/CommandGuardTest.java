package dev.modus.cli.github;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class CommandGuardTest {
    @Test
    void commandsAreBrokenHoweverTheTextIsCut() throws IOException {
        String text = "::error::a\n \t\u00a0::add-mask::b\r::c\n#1 | ###[error]d\nx::copy(a)::merge\n";
        for (int cut = 0; cut < text.length(); cut++) {
            StringWriter out = new StringWriter();
            CommandGuard guard = new CommandGuard(out);
            guard.write(text.substring(0, cut));
            guard.write(text.substring(cut));

            assertThat(out)
                    .hasToString(": :error::a\n \t\u00a0: :add-mask::b\r: :c\n#1 | ### [error]d\nx::copy(a)::merge\n");
        }
    }
}
