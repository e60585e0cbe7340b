package dev.modus.internal.transport.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChallengeTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Basic realm="Registry Realm"                                             | basic Registry Realm
            Bearer realm="https://a.test/t?x=1",service="s",scope="repo:a:pull,push" | bearer https://a.test/t?x=1
            BEARER Service = s, Realm = https://a.test/t                             | bearer https://a.test/t
            Basic realm="Bearer realm=\\"no\\"", Bearer realm="yes"                  | bearer yes
            Negotiate                                                                | none
            """)
    void choosesABearerTokenBeforeAPassword(String header, String expected) {
        assertThat(Challenge.choose(List.of(header))
                        .map(challenge -> challenge.scheme() + " " + challenge.parameter("realm"))
                        .orElse("none"))
                .isEqualTo(expected);
    }
}
