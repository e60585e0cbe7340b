package dev.modus.plan;

import dev.modus.internal.lang.builtin.Kind;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An image that holds one downloaded file, in {@code /}.
 *
 * @param url an HTTP or HTTPS address. It may hold credentials, so show {@link #args()} to people.
 * @param checksum such as {@code sha256:...}; null if any content will do
 */
public record Download(String url, @Nullable String checksum) implements Base {
    /** The name of the file, as {@code ADD} chooses it: the last name in the URL's path, decoded. */
    public String fileName() {
        String path = url.replaceFirst("^[^/]*//[^/?#]*", "").replaceFirst("(?s)[?#].*", "");
        String clean = ImagePaths.resolve("/", Text.percentDecoded(path));
        return clean.equals("/") ? "__unnamed__" : clean.substring(clean.lastIndexOf('/') + 1);
    }

    /** The arguments as a Modusfile writes them, with credentials masked. */
    public List<String> args() {
        String shown = Text.withoutCredentials(url);
        return checksum == null ? List.of(shown) : List.of(shown, checksum);
    }

    @Override
    public Kind kind() {
        return Kind.DOWNLOAD;
    }

    @Override
    public String toString() {
        return Text.literal("download", args());
    }
}
