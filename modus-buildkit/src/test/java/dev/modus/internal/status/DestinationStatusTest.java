package dev.modus.internal.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.Provenance;
import dev.modus.internal.changed.TaggedImage;
import dev.modus.internal.changed.TaggedImage.Shape;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class DestinationStatusTest {
    @Test
    void tellsLostAttestationsFromLostPlatforms() {
        BuildOptions options = BuildRequest.of(Path.of("."), List.of());
        BuildRequest plain = options.request();
        BuildRequest attested =
                options.provenance(new Provenance(Provenance.Mode.MIN)).request();

        assertThat(lack(Shape.IMAGE, plain)).endsWith("some of its platforms");
        assertThat(lack(Shape.ATTESTED_INDEX, attested)).endsWith("some of its platforms");
        assertThat(lack(Shape.INDEX, attested)).endsWith("its attestations");
        assertThat(lack(Shape.ONLY_PLATFORM, attested)).endsWith("its attestations");
    }

    private static String lack(Shape shape, BuildRequest request) {
        return DestinationStatus.lack(new TaggedImage("app", "id", List.of(), shape), request);
    }
}
