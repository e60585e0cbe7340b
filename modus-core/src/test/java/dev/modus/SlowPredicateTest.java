package dev.modus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.modus.source.ModusException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A query notices a cancellation after the next slow call of Java code, not after a fixed number of steps. */
class SlowPredicateTest {
    private final AtomicInteger calls = new AtomicInteger();

    private String slowly() {
        try {
            Thread.sleep(3);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return "row" + calls.incrementAndGet();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "number_between(\"1\", \"1000\", N), slow_test(N)",
                "slow_rows(R)",
                "slow_rows(\"none\")",
                "slow_rows(R), number_between(\"1\", \"1000\", N)"
            })
    void aCancellationIsNoticedAfterTheCallThatWasRunning(String goal) {
        Program program = Program.parse("")
                .withPredicate(JavaPredicate.test("slow_test", 1, inputs -> slowly().isEmpty()))
                .withPredicate(JavaPredicate.relation("slow_rows", "-", inputs -> Stream.generate(this::slowly)));
        assertThatExceptionOfType(ModusException.class)
                .isThrownBy(program.query(goal).cancelWhen(() -> calls.get() >= 3)::first)
                .withMessageContaining("cancelled");
        assertThat(calls).hasValue(3);
    }
}
