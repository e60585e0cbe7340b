package dev.modus.internal.transport.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiVersionTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            '',   1.12, 1.41,  1.41
            '',   1.24, 1.45,  1.45
            '',   1.44, 1.52,  1.45
            '',   1.50, 1.100, 1.50
            '',   '',   '',    1.45
            1.43, 1.24, 1.52,  1.43
            """)
    void speaksTheNearestVersionThatTheEngineDoes(String forced, String oldest, String newest, String agreed) {
        assertThat(ApiVersion.negotiate(Map.of("DOCKER_API_VERSION", forced), () -> newest, () -> oldest))
                .isEqualTo(agreed);
    }
}
