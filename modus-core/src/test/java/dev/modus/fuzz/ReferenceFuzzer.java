package dev.modus.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.ImageReference;

/** A Jazzer target: any text is refused with a reason, or is a reference that reads back as itself. */
public final class ReferenceFuzzer {
    private ReferenceFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        ImageReference reference;
        try {
            reference = ImageReference.parse(new String(input, UTF_8));
        } catch (IllegalArgumentException refused) {
            assertThat(refused).hasMessageContaining("is not a valid image reference: ");
            return;
        }
        assertThat(ImageReference.parse(reference.toString())).isEqualTo(reference);
        assertThat(reference.toString()).matches("[\\w.:/@\\[\\]-]+");
        assertThat(reference.name()).doesNotContain("..", "//");
    }
}
