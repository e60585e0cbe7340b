package dev.modus.internal.files.layer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelGzipTest {
    private static byte[] compress(byte[] data, int chunk) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (ParallelGzip gzip = new ParallelGzip(out)) {
            for (int at = 0; at < data.length; at += chunk) {
                gzip.write(data, at, Math.min(chunk, data.length - at));
            }
        }
        return out.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 1 << 18, (1 << 18) + 1, 3_000_000})
    void givesTheSameValidGzipHoweverItIsFed(int size) throws IOException {
        byte[] data = new byte[size];
        new Random(size).nextBytes(data);
        for (int i = size / 2; i < size; i++) {
            data[i] = data[Math.max(0, i - 1000)];
        }
        byte[] compressed = compress(data, 999);
        assertThat(new GZIPInputStream(new ByteArrayInputStream(compressed)).readAllBytes())
                .isEqualTo(data);
        assertThat(compress(data, 1 << 20)).isEqualTo(compressed);
    }
}
