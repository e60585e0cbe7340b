package dev.modus.build;

import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Asks for a software bill of materials on each image.
 *
 * @param generator a scanner image that follows BuildKit's protocol
 * @param parameters the scanner gets each as the variable {@code BUILDKIT_SCAN_} followed by its name
 */
public record Sbom(String generator, Map<String, String> parameters) {
    /** The scanner that buildx uses. */
    public static final String DEFAULT_GENERATOR = "docker/buildkit-syft-scanner:stable-1";

    /** Throws an {@link IllegalArgumentException} if the generator is no image reference, or a parameter is not allowed. */
    public Sbom {
        ImageReference unused = ImageReference.parse(generator);
        for (String name : parameters.keySet()) {
            if (!name.matches("\\w+") || name.matches("SOURCE|SOURCE_EXTRAS|DESTINATION")) {
                throw new IllegalArgumentException("a scanner cannot be given the parameter " + Text.quote(name));
            }
        }
        parameters = Collections.unmodifiableMap(new TreeMap<>(parameters));
    }

    /** A scan with no parameters. */
    public Sbom(String generator) {
        this(generator, Map.of());
    }
}
