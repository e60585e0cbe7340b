package dev.modus.internal.step;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.plan.Platform;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasePlatformsTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            # local, remote,   wanted,   fits,  local preferred
            arm/v7,  arm/v7,   arm/v7,   true,  true
            arm/v7,  arm64,    arm64,    false, false
            arm/v7,  arm/v6,   arm/v6,   false, false
            arm/v6,  arm/v7,   arm/v7,   false, false
            arm/v6,  arm/v5,   arm/v7,   false, true
            amd64,   amd64/v2, amd64/v3, false, false
            amd64,   amd64,    amd64/v3, false, true
            amd64,   arm64,    amd64/v3, false, true
            386,     amd64,    amd64,    false, false
            """)
    void aLocalImageYieldsToABetterOneInTheRegistry(
            String local, String remote, String wanted, boolean fits, boolean preferred) {
        assertThat(BasePlatforms.fits(linux(local), linux(wanted))).isEqualTo(fits);
        assertThat(BasePlatforms.prefersLocal(linux(local), linux(remote), linux(wanted)))
                .isEqualTo(preferred);
    }

    private static Platform linux(String processor) {
        return Platform.parse("linux/" + processor);
    }
}
