package dev.modus.cli.flags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PruneFlagsTest {
    @Test
    void readsAgesAndSizesOnlyWithTheirUnits() {
        assertThat(Stream.of("90s", "5m", "12h", "7d", "2w")
                        .map(PruneFlags::age)
                        .map(Duration::toSeconds))
                .containsExactly(90L, 300L, 43_200L, 604_800L, 1_209_600L);
        assertThat(Stream.of("0", "10B", "1.5kB", "5 GB", "2g", "2MiB").map(PruneFlags::size))
                .containsExactly(0L, 10L, 1500L, 5_000_000_000L, 2_000_000_000L, 2L << 20);
        Stream.of("7", "1M", "-1d", "")
                .forEach(text -> assertThatThrownBy(() -> PruneFlags.age(text)).hasMessageContaining("is no age"));
        Stream.of("5", "1,5GB", "-1GB", "")
                .forEach(text -> assertThatThrownBy(() -> PruneFlags.size(text)).hasMessageContaining("is no size"));
    }
}
