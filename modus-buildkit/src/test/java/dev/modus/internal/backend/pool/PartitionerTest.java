package dev.modus.internal.backend.pool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.internal.step.StepInterner;
import dev.modus.plan.Access;
import dev.modus.plan.Action;
import dev.modus.plan.Caching;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.From;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionerTest {
    private final StepInterner graph = new StepInterner();

    /** An answer is spelt as its layers on one base. A capital copies from the image that has just that layer. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a b c d    | amd64       | amd64 amd64       | amd64 a c / amd64 b d
            ab ac d e  | amd64       | amd64 amd64       | amd64 ab ac / amd64 d e
            a b cdef   | amd64       | amd64 amd64       | amd64 cdef / amd64 a b
            aX bX c    | amd64       | amd64 amd64       | amd64 aX bX / amd64 c
            a b        | amd64 arm64 | arm64 amd64 amd64 | arm64 a b / amd64 a / amd64 b
            a b        | amd64       | arm64 amd64       | / amd64 a b
            a          | s390x amd64 | amd64 arm64       | amd64 a / s390x a
            a b        | arm64       | amd64 amd64+arm64 | / arm64 a b
            a b        | arm64       | amd64+arm64 arm64 | / arm64 a b
            a b        | arm         | amd64+arm arm64+arm | / arm a b
            """)
    void splitsByPlatformAndThenByFamily(String answers, String platforms, String builders, String expected) {
        List<Image> images = new ArrayList<>();
        for (String answer : answers.split(" ", -1)) {
            images.add(new Image(answer, List.of(), chain(answer), List.of(answer), false));
        }
        List<Plan> plans = platforms(platforms).stream()
                .map(platform -> new Plan(platform, List.of(), List.of()).only(images))
                .toList();

        List<List<Platform>> listed = Arrays.stream(builders.split(" "))
                .map(builder -> platforms(builder.replace('+', ' ')))
                .toList();

        String split = Partitioner.split(plans, listed).stream()
                .map(share -> share.stream().map(PartitionerTest::describe).collect(Collectors.joining(", ")))
                .collect(Collectors.joining(" / "));

        assertThat(split.strip()).isEqualTo(expected);
    }

    private Step chain(String layers) {
        Step top = step(null, new From("alpine"));
        for (int i = 0; i < layers.length(); i++) {
            char letter = layers.charAt(i);
            Step source = Character.isUpperCase(letter) ? chain(String.valueOf(Character.toLowerCase(letter))) : null;
            top = step(
                    top,
                    new Copy(
                            source,
                            List.of(String.valueOf(letter)),
                            "/",
                            Access.DEFAULT,
                            CopyOptions.DEFAULT,
                            Caching.DEFAULT));
        }
        return top;
    }

    private Step step(Step parent, Action action) {
        return graph.step(parent, action, new Source("test", "").span(0, 0), "rule");
    }

    private static List<Platform> platforms(String architectures) {
        return Arrays.stream(architectures.split(" "))
                .map(name -> Platform.of("linux", name, ""))
                .toList();
    }

    private static String describe(Plan plan) {
        return plan.platform().architecture() + " "
                + plan.images().stream().map(Image::predicate).collect(Collectors.joining(" "));
    }
}
