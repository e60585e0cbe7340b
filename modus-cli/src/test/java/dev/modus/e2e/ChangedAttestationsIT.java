package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@code --changed} skips an answer only if the destination has its attestations too. */
class ChangedAttestationsIT {
    private final Project project =
            Project.of("app :- from(\"scratch\"), write(\"/which\", \"%d\").".formatted(System.nanoTime()));

    private static boolean built(Result result) {
        return result.json().findValue("built").asBoolean();
    }

    @Test
    void aRegistrysImageCountsOnlyWithItsAttestations() {
        Engine engine = Engine.of(Flavour.NEWEST);
        Backend classic = new Backend("buildkit", engine);
        String name = engine.registry() + "/attested-" + System.nanoTime();
        Path layout = project.outside("layout");
        List<String> flags = List.of(
                "--changed",
                "--push",
                "-t",
                name,
                "--provenance",
                "--sbom=generator=" + AttestationsIT.scanner(engine));
        classic.build(project, "app", flags).succeeds();

        Result skipped = classic.build(project, "app", flags, "-t", name + "-copy", "-o", "oci:" + layout)
                .succeeds();

        JsonNode copy = Attested.byBuildx(engine, name + "-copy");
        assertThat(built(skipped)).isFalse();
        assertThat(copy.at("/Provenance/SLSA/buildDefinition/externalParameters/answer")
                        .asText())
                .isEqualTo("app");
        assertThat(copy.at("/SBOM/SPDX/name").asText()).contains("cmd");
        assertThat(Attested.inLayout(layout, copy.at("/Manifest/digest").asText()))
                .hasSize(3);

        // The classic store's copy has the fingerprint, but no attestations.
        engine.docker("push", name).succeeds();

        assertThat(built(classic.build(project, "app", flags).succeeds())).isTrue();
        assertThat(Attested.byBuildx(engine, name).at("/SBOM/SPDX").isObject()).isTrue();
    }

    @Test
    void soDoesAnIndexInTheContainerdStore() {
        Engine engine = Engine.of(Flavour.NEWEST_CONTAINERD);
        Backend backend = new Backend("buildkit", engine);
        String name = engine.registry() + "/attested-" + System.nanoTime();
        List<String> flags = List.of("--changed", "-t", name, "--provenance");
        backend.build(project, "app", flags, "--push").succeeds();

        assertThat(built(backend.build(project, "app", flags).succeeds())).isFalse();

        String image = Attested.byBuildx(engine, name)
                .at("/Manifest/manifests/0/digest")
                .asText();
        engine.docker("buildx", "imagetools", "create", "-t", name, name + "@" + image)
                .succeeds();
        engine.docker("pull", name).succeeds();

        assertThat(built(backend.build(project, "app", flags).succeeds())).isTrue();
    }

    @Test
    void askingForMoreChangesTheFingerprint() {
        assertThat(List.of("false", "min", "builder-id=https://ci.example.com/2", "max").stream()
                        .map(mode -> built(project.build("app", "--changed", "--provenance=" + mode)
                                .succeeds())))
                .containsExactly(true, true, false, true);
    }
}
