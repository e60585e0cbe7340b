package dev.modus.internal.backend.attest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.Secret;
import dev.modus.internal.backend.Material;
import dev.modus.internal.image.oci.Json;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedactionTest {
    private static final Redaction REDACTION = new Redaction(
            List.of(
                    Material.download(
                            new Download("https://user:hunter2@files/a?v=1234&X-Amz-Signature=f00d", null), "sha256:0"),
                    Material.checkout(new Git("https://ghp_token@forge/a.git", "main", false), "0"),
                    Material.checkout(new Git("ssh://deploy@forge/b.git", "main", false), "0")),
            List.of(new Secret("first line\nab\n".getBytes(UTF_8))));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            app("hunter2", "ghp_token", "f00d")        | app("****", "****", "****")
            curl https://me:other@host/?api_key=k&v=2  | curl https://****@host/?api_key=****&v=2
            echo first line ab                         | echo **** ab
            user deploy 1234 ssh://deploy@forge        | user deploy 1234 ssh://deploy@forge
            """)
    void masksCredentialsWhereverTheyStandAndNothingElse(String text, String masked) {
        assertThat(REDACTION.of(text)).isEqualTo(masked);
        assertThat(REDACTION
                        .of(Json.object().set("args", Json.array(List.of(text))))
                        .at("/args/0")
                        .asText())
                .isEqualTo(masked);
    }
}
