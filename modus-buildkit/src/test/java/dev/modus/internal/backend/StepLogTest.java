package dev.modus.internal.backend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.Secret;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class StepLogTest {
    private final List<String> lines = new ArrayList<>();

    private StepLog log(String... secrets) {
        lines.clear();
        return new StepLog(
                Arrays.stream(secrets)
                        .map(text -> new Secret(text.getBytes(UTF_8)))
                        .toList(),
                lines::add);
    }

    private List<String> feed(StepLog log, String output, int chunk) {
        byte[] bytes = output.getBytes(UTF_8);
        for (int at = 0; at < bytes.length; at += chunk) {
            log.write(1, Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + chunk)));
        }
        return log.finish();
    }

    @Property(tries = 40, seed = "1")
    void howTheOutputIsCutChangesNothing(@ForAll @IntRange(min = 1, max = 40) int chunk) {
        feed(
                log("pässword\n", "{\n  \"key\": 1234\n}"),
                "größe pässword!\r\n\n10%\r20%\n{\n\"key\": 1234\n}\n{x}",
                chunk);

        assertThat(lines).containsExactly("größe ****!", "", "10%", "20%", "****", "****", "****", "{x}");
    }

    @Property(tries = 30, seed = "1")
    void aSecretStaysHiddenWhereALongLineIsBroken(@ForAll @IntRange(min = 16_370, max = 16_399) int before) {
        feed(log("SECRETVALUE"), "x".repeat(before) + "SECRETVALUE" + "y".repeat(100), 1000);

        assertThat(lines).hasSize(2);
        assertThat(String.join("", lines).replace("*", "")).isEqualTo("x".repeat(before) + "y".repeat(100));
    }

    @Test
    void theOtherStreamDoesNotSplitASecret() {
        StepLog log = log("hunter2");
        log.write(1, "hun".getBytes(UTF_8));
        log.write(2, "warning\n".getBytes(UTF_8));
        log.write(1, "ter2\n".getBytes(UTF_8));

        assertThat(lines).containsExactly("warning", "****");
    }

    @Test
    void aSecretThatBuildKitClipsStaysHidden() {
        StepLog log = log("correct-horse-battery");
        log.write(1, "a corr".getBytes(UTF_8));
        log.write(1, "ect-ho\n[output clipped, log limit 2MiB reached]\n".getBytes(UTF_8));
        log.write(1, "se-battery b\nc correct-h".getBytes(UTF_8));
        log.write(1, "attery d\n".getBytes(UTF_8));

        assertThat(lines).containsExactly("a ****", "[output clipped, log limit 2MiB reached]", "**** b", "c **** d");
        assertThat(lines).filteredOn(StepLog::isClipNotice).hasSize(1);
    }

    @Test
    void keepsTheLastLines() {
        List<String> numbers =
                IntStream.range(0, 50).mapToObj(Integer::toString).toList();

        assertThat(feed(log(), String.join("\n", numbers), 7)).isEqualTo(numbers.subList(30, 50));
    }
}
