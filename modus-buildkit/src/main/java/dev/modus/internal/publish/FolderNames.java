package dev.modus.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.Text;
import dev.modus.plan.Image;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Names a folder for each answer: {@code app("debug", "3.1")} is {@code app-debug-3.1}. */
final class FolderNames {
    private static final int LONGEST = 100;
    private static final int HASH_DIGITS = 8;

    private FolderNames() {}

    /**
     * Returns the folder names by literal. Names that would clash, even if only by letter case, get a hash at the end.
     */
    static Map<String, String> of(List<Image> images) {
        Map<String, Integer> uses = new HashMap<>();
        images.forEach(image -> uses.merge(plain(image).toLowerCase(Locale.ROOT), 1, Integer::sum));
        Map<String, String> names = new HashMap<>();
        for (Image image : images) {
            String name = plain(image);
            boolean shared = uses.getOrDefault(name.toLowerCase(Locale.ROOT), 0) > 1;
            String hash = Digest.of(image.literal().getBytes(UTF_8)).hex().substring(0, HASH_DIGITS);
            names.put(image.literal(), shared ? name + "-" + hash : name);
        }
        return names;
    }

    private static String plain(Image image) {
        List<String> args = image.args().stream().map(Text::withoutCredentials).toList();
        String joined = image.predicate() + (args.isEmpty() ? "" : "-" + String.join("-", args));
        String safe = joined.replaceAll("[^A-Za-z0-9_.-]", "_");
        return safe.substring(0, Math.min(safe.length(), LONGEST));
    }
}
