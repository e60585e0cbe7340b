package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.ProtocolException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the URLs that servers give. Object stores sign URLs with characters that {@link URI} refuses. */
public final class Urls {
    private static final Pattern ILLEGAL_IN_PATH = Pattern.compile("[^\\w.~!$&'()*+,;=:@/%-]|%(?!\\p{XDigit}{2})");
    private static final Pattern ILLEGAL_IN_QUERY = Pattern.compile("[^!-~]");
    private static final Pattern PARTS = Pattern.compile("(?s)((?:\\w+:)?//[^/?#]*|)([^?#]*)(\\?[^#]*|).*");

    private Urls() {}

    public static Origin origin(String url) throws ProtocolException {
        return Origin.of(withoutQuery(url));
    }

    /** The path and the query to send. The query stays as it is where possible, because a signature may cover it. */
    public static String target(String url) throws ProtocolException {
        String path = withoutQuery(url).getRawPath();
        return (path.isEmpty() ? "/" : path) + query(url);
    }

    public static String resolve(String base, String location) throws ProtocolException {
        URI relative = withoutQuery(location);
        return (relative.toString().isEmpty()
                        ? withoutQuery(base)
                        : withoutQuery(base).resolve(relative))
                + query(location);
    }

    private static String query(String url) {
        return escape(ILLEGAL_IN_QUERY, PARTS.matcher(url).replaceFirst("$3"));
    }

    private static URI withoutQuery(String url) throws ProtocolException {
        Matcher parts = PARTS.matcher(url);
        try {
            return new URI(parts.replaceFirst("$1") + escape(ILLEGAL_IN_PATH, parts.replaceFirst("$2")));
        } catch (URISyntaxException e) {
            // The message leaves the text out, because a signed URL is a credential.
            throw new ProtocolException("an address is not a valid URL");
        }
    }

    /** Each character of a header stands for one byte. */
    private static String escape(Pattern illegal, String text) {
        return illegal.matcher(text)
                .replaceAll(found -> "%"
                        + HexFormat.of().withUpperCase().formatHex(found.group().getBytes(ISO_8859_1)));
    }
}
