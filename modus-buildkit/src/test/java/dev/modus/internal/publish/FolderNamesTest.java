package dev.modus.internal.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.Image;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FolderNamesTest {
    @Test
    void namesAreSafeAndDistinct() {
        Map<String, String> names = FolderNames.of(
                Stream.of("debug", "../../up", "a/b", "a:b", "Case", "case", "x".repeat(300), "x".repeat(301))
                        .map(arg -> new Image("app", List.of(arg), null, List.of(), true))
                        .toList());

        assertThat(names)
                .containsEntry("app(\"debug\")", "app-debug")
                .containsEntry("app(\"../../up\")", "app-.._.._up");
        assertThat(names.values().stream().map(name -> name.toLowerCase(Locale.ROOT)))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("app-[\\w.-]{1,120}"));
    }
}
