package dev.modus.internal.backend.buildkit.llb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Extra inputs to an op's cache key, which must not change the layer. LLB has no field for them, so each kind of op
 * adds them in a way that leaves no trace, such as a temporary mount.
 *
 * @param mark a file name made from a hash of the text keys; null when there are none
 * @param probes trees that each hold a probe's output at {@link #PROBE_OUTPUT}
 */
record CacheKeys(@Nullable String mark, List<LlbOutput> probes) {
    static final String PROBE_OUTPUT = OpenDirectory.PATH + "/output";
    static final CacheKeys NONE = new CacheKeys(null, List.of());

    static String markOf(List<String> texts) {
        return "key-" + Digest.of(Text.literal("", texts).getBytes(UTF_8)).hex();
    }
}
