package dev.modus.internal.lang.builtin;

import static dev.modus.internal.lang.builtin.Invocation.FAILS;

import dev.modus.plan.ImageReference;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The built-ins that take paths, URLs and image references apart. Each part stays as written. */
final class NameParts {
    // The login ends at the last `@`, because a password may hold one too.
    private static final Pattern URL = Pattern.compile(
            "(?:([a-zA-Z][a-zA-Z0-9+.-]*+)://)?(?>[^/?#]*@)?(\\[[^]]*+]|[^/?#:\\s]*+)(?::(\\d*+))?(/[^?#]*+)?(?:[?#].*+)?");

    private NameParts() {}

    static List<List<String>> ofPath(Invocation call) {
        String path = call.get(0);
        int slash = path.lastIndexOf('/');
        return call.gives(path.substring(0, slash == 0 ? 1 : Math.max(slash, 0)), path.substring(slash + 1));
    }

    static List<List<String>> ofUrl(Invocation call) {
        Matcher url = URL.matcher(call.get(0));
        return url.matches() ? call.gives(part(url, 1), part(url, 2), part(url, 3), part(url, 4)) : FAILS;
    }

    static List<List<String>> ofImage(Invocation call) {
        try {
            ImageReference.parse(call.get(0));
        } catch (IllegalArgumentException noReference) {
            return FAILS;
        }
        String tagged = call.get(0).split("@", -1)[0];
        int colon = tagged.lastIndexOf(':');
        return colon > tagged.lastIndexOf('/')
                ? call.gives(tagged.substring(0, colon), tagged.substring(colon + 1))
                : call.gives(tagged, "");
    }

    private static String part(Matcher url, int group) {
        return Objects.requireNonNullElse(url.group(group), "");
    }
}
