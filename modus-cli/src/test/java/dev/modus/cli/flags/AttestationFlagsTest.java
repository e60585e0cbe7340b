package dev.modus.cli.flags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.build.BuildRequest;
import dev.modus.build.Provenance;
import dev.modus.build.Sbom;
import dev.modus.cli.flags.FlagsTest.Call;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.ParameterException;

class AttestationFlagsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --push                                              |
            --provenance                                        | MIN
            --provenance=true                                   | MIN
            --provenance=max                                    | MAX
            --provenance=mode=max,version=v1                    | MAX
            --provenance;mode=max                               | MAX
            --provenance;false                                  |
            --provenance=0                                      |
            --provenance=mode=max,disabled=true                 |
            --docker-flags;--provenance mode=max                | MAX
            --docker-flags;--provenance=false                   |
            --docker-flags;--attest type=provenance             | MIN
            --docker-flags;--attest=mode=max,type=provenance    | MAX
            """)
    void provenanceHasTheSpellingsOfBuildx(String words, Provenance.Mode mode) {
        assertThat(Call.of(words.split(";")).request().provenance())
                .isEqualTo(mode == null ? null : new Provenance(mode));
    }

    @Test
    void fieldsReachTheRequestAndBareFlagsLeaveTheNextWordAlone() {
        Call bare = Call.of("--sbom", ".", "--provenance", "app(X)");
        BuildRequest full = Call.of(
                        "--docker-flags",
                        "--attest generator=scan:1,type=sbom,DEPTH=2",
                        "--provenance=builder-id=https://ci/1?a=b")
                .request();

        assertThat(bare.words).containsExactly(".", "app(X)");
        assertThat(bare.request().sbom()).isEqualTo(new Sbom(Sbom.DEFAULT_GENERATOR));
        assertThat(full.sbom()).isEqualTo(new Sbom("scan:1", Map.of("DEPTH", "2")));
        assertThat(full.provenance()).isEqualTo(new Provenance(Provenance.Mode.MIN, "https://ci/1?a=b", List.of()));
        assertThat(Call.of("--sbom=false").request().attests()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --provenance=most                    | "most" is not one of min, max
            --provenance=mode=full               | "full" is not one of min, max
            --provenance=inline-only=true        | there is no key "inline-only"
            --provenance=version=v0.2            | only version
            --sbom=scanner                       | generator=IMAGE
            --sbom=generater=scanner             | there is no key "generater"
            --sbom=generator=Not An Image        | --sbom:
            --sbom=SOURCE=/                      | cannot be given the parameter "SOURCE"
            --docker-flags=--attest type=vex     | type=provenance or type=sbom
            """)
    void aValueThatWouldBeIgnoredIsRefused(String word, String message) {
        assertThatThrownBy(() -> Call.of(word).request())
                .isInstanceOf(ParameterException.class)
                .hasMessageContaining(message);
    }
}
