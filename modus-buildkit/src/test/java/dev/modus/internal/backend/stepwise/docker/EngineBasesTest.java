package dev.modus.internal.backend.stepwise.docker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.Platform;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EngineBasesTest {
    @ParameterizedTest
    @CsvSource({
        "linux/arm/v7, linux/arm/v7,   false, true",
        "linux/arm/v7, linux/arm/v6,   false, false",
        "linux/arm/v6, linux/arm/v7,   true,  true",
        "linux/amd64,  linux/amd64/v3, false, true",
        "linux/arm64,  linux/amd64,    true,  false"
    })
    void aLocalBaseOfAnotherVariantIsNotTaken(String base, String wanted, boolean anyVariant, boolean taken) {
        assertThat(EngineBases.fits(Platform.parse(base), Platform.parse(wanted), anyVariant))
                .isEqualTo(taken);
    }
}
