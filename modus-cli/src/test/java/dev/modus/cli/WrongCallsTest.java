package dev.modus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrongCallsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bild                             | 2 | did you mean `build`?
            build . app --no-cahce           | 2 | did you mean `--no-cache`?
            build . app --build-arg=A=b      | 2 | give its value in the query
            build . app --progress tty -q    | 2 | contradict
            build . app --json out.json      | 2 | --json=out.json
            build . app(X, Y)                | 2 | single quotes
            build . app -f a -f b            | 2 | --modusfile is given twice
            build . app -q -q -v             | 2 | contradict
            build . app --json=.             | 2 | is a folder
            run . app --push                 | 2 | unknown option `--push`
            run . app -v ./site:/srv         | 1 | write --volume in place of -v
            run . app -it                    | 2 | leave it out
            status . app --push              | 2 | use --registry
            help build                       | 0 | Usage: modus build
            help                             | 0 | Commands:
            """)
    void aCallGetsAdvice(String call, int exitCode, String advice) {
        StringWriter text = new StringWriter();
        Console console = new Console(
                InputStream.nullInputStream(), text, new PrintWriter(text), Map.of("MODUS_BACKEND", "embedded"), false);

        assertThat(Main.run(console, call.split(" ", -1))).isEqualTo(exitCode);
        assertThat(text.toString()).contains(advice);
    }
}
