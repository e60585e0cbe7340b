package dev.modus.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImageReferenceTest {
    @ParameterizedTest
    @CsvSource({
        "alpine, docker.io/library/alpine:latest",
        "index.docker.io/alpine:3, docker.io/library/alpine:3",
        "team/a__b--c.d, docker.io/team/a__b--c.d:latest",
        "localhost/app, localhost/app:latest",
        "localhost:5000, docker.io/library/localhost:5000",
        "[::1]:5000/a/b:V_1, [::1]:5000/a/b:V_1"
    })
    void isCompletedAsDockerDoes(String written, String complete) {
        assertThat(ImageReference.parse(written)).hasToString(complete);
    }

    @ParameterizedTest
    @CsvSource({
        "'', no name",
        "Alpine, lower-case",
        "a//b, lower-case",
        "a:, a tag",
        "a:-b, a tag",
        "a@sha256:1, a digest",
        "a_b.c:x/d, host name"
    })
    void aFaultIsNamed(String written, String fault) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ImageReference.parse(written))
                .withMessageContaining(fault);
    }
}
