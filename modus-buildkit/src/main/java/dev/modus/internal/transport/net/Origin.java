package dev.modus.internal.transport.net;

import java.net.ProtocolException;
import java.net.URI;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A scheme, a host and a port: the boundary that credentials do not cross.
 *
 * @param host in lower case; an IPv6 address has no brackets
 */
public record Origin(boolean secure, String host, int port) {
    // URI.getHost gives up on a name with an underscore, which Compose services often have.
    private static final Pattern AUTHORITY =
            Pattern.compile("(?:.*@)?(?:\\[([0-9a-f:.]+)]|([\\w.-]+))(?::(\\d{1,5})?)?");

    /** The origin of an {@code http} or {@code https} URL. */
    public static Origin of(URI url) throws ProtocolException {
        String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
        if (!scheme.matches("https?") || url.getRawAuthority() == null) {
            throw new ProtocolException("an address is neither http:// nor https://");
        }
        boolean secure = scheme.equals("https");
        return of(secure, url.getRawAuthority(), secure ? 443 : 80);
    }

    /** Reads {@code host} or {@code host:port}. */
    public static Origin of(boolean secure, String authority, int defaultPort) throws ProtocolException {
        Matcher parts = AUTHORITY.matcher(authority.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new ProtocolException("an address has no valid host and port");
        }
        int port = parts.group(3) == null ? defaultPort : Integer.parseInt(parts.group(3));
        if (port < 1 || port > 65_535) {
            throw new ProtocolException("an address has no valid port");
        }
        return new Origin(secure, parts.group(1) == null ? parts.group(2) : parts.group(1), port);
    }

    /** Whether the name alone shows that this is the local machine. */
    public boolean isLoopback() {
        return host.equals("localhost") || host.equals("::1") || host.matches("127(\\.\\d{1,3}){3}");
    }

    /** {@code host:port}. */
    public String hostAndPort() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    /** What a {@code Host} header holds. Signed URLs depend on the default port being left out. */
    public String authority() {
        String full = hostAndPort();
        return port == (secure ? 443 : 80) ? full.substring(0, full.lastIndexOf(':')) : full;
    }

    @Override
    public String toString() {
        return (secure ? "https://" : "http://") + authority();
    }
}
