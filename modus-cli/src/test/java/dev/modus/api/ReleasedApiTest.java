package dev.modus.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.internal.backend.Backend;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Code that was written against the released API must keep compiling and linking. */
public class ReleasedApiTest {
    private static List<String> released() throws IOException {
        try (InputStream file = ReleasedApiTest.class.getResourceAsStream("released.txt")) {
            return new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        }
    }

    @Test
    void everyReleasedSignatureStillHolds() throws Exception {
        assertThat(ApiRules.breaks(released(), ApiSignatures.ofClassPath())).isEmpty();
    }

    @Test
    void noSignatureMentionsAnInternalType() throws Exception {
        assertThat(ApiRules.leaks(ApiSignatures.ofClassPath())).isEmpty();
    }

    @Test
    void onlyTheListedConstructorsAreExempt() throws IOException {
        assertThat(ApiRules.breaks(released(), List.of()))
                .contains("changed or removed: dev.modus.plan.From: public java.lang.String reference()")
                .anyMatch(line -> line.contains("dev.modus.plan.Platform: public new("))
                .noneMatch(line -> line.contains("dev.modus.plan.From: public new("));
    }

    public interface Original {
        List<String> names();

        default void close() {}
    }

    public interface Extended {
        default List<String> names() {
            return List.of();
        }

        default void close() {}

        default void reset() {}
    }

    public interface Retyped {
        List<Integer> names();

        default void close() {}
    }

    public interface Shrunk {
        List<String> names();
    }

    public interface Demanding {
        List<String> names();

        void close();

        void reset();
    }

    public interface Leaking {
        Set<? extends Backend> backends();
    }

    /** Treats a type as the next version of {@link Original}. */
    private static List<String> breaksOf(Class<?> next) {
        return ApiRules.breaks(linesOf(Original.class), linesOf(next));
    }

    private static List<String> linesOf(Class<?> type) {
        return ApiSignatures.of(type).stream()
                .map(line -> line.replace(type.getName(), "T"))
                .toList();
    }

    @Test
    void additionsAndNewDefaultsPass() {
        assertThat(breaksOf(Extended.class)).isEmpty();
    }

    @Test
    void aChangedOrRemovedMethodFails() {
        assertThat(breaksOf(Retyped.class))
                .containsExactly("changed or removed: T: public java.util.List<java.lang.String> names()");
        assertThat(breaksOf(Shrunk.class)).containsExactly("changed or removed: T: public void close()");
    }

    @Test
    void aNewAbstractMethodFails() {
        assertThat(breaksOf(Demanding.class))
                .containsExactlyInAnyOrder(
                        "new abstract method: T: subtypes must implement close()",
                        "new abstract method: T: subtypes must implement reset()");
    }

    @Test
    void anInternalTypeFailsEvenAsATypeArgument() {
        assertThat(ApiRules.leaks(linesOf(Leaking.class)))
                .singleElement()
                .asString()
                .contains(Backend.class.getName());
    }
}
