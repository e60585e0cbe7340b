package dev.modus.internal.transport.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProxiesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://r.test         | ''                | http://secure.test:3128
            http://r.test          | ''                | http://plain.test
            https://localhost:5000 | ''                | direct
            https://[::1]:5000     | ''                | direct
            https://r.test         | *                 | direct
            https://a.r.test       | x.test, r.test    | direct
            https://our.test       | r.test            | http://secure.test:3128
            https://r.test         | .r.test           | http://secure.test:3128
            https://a.r.test       | *.r.test          | direct
            https://r.test:5000    | r.test:5000       | direct
            https://r.test         | r.test:5000       | http://secure.test:3128
            https://192.0.2.9      | 192.0.2.0/28      | direct
            https://192.0.2.19     | 192.0.2.0/28      | http://secure.test:3128
            https://my_registry    | my_registry       | direct
            """)
    void choosesAsDockerDoes(String url, String exempt, String proxy) throws IOException {
        Proxies proxies = new Proxies(
                Map.of("HTTPS_PROXY", "secure.test:3128", "http_proxy", "http://plain.test", "no_proxy", exempt));

        assertThat(proxies.select(Origin.of(URI.create(url))).map(URI::toString).orElse("direct"))
                .isEqualTo(proxy);
    }
}
