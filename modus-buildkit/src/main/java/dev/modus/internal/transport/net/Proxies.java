package dev.modus.internal.transport.net;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ProtocolException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads {@code HTTPS_PROXY}, {@code HTTP_PROXY} and {@code NO_PROXY} as Docker does. */
final class Proxies {
    private final Map<String, String> environment;

    Proxies(Map<String, String> environment) {
        this.environment = environment;
    }

    /** The proxy to reach an origin through. */
    Optional<URI> select(Origin origin) throws ProtocolException {
        String name = origin.secure() ? "HTTPS_PROXY" : "HTTP_PROXY";
        String proxy = variable(name);
        if (proxy.isEmpty() || origin.isLoopback() || isExempt(origin)) {
            return Optional.empty();
        }
        // Neither message shows the value, which may hold a password.
        try {
            URI uri = new URI(proxy.contains("://") ? proxy : "http://" + proxy);
            if (!uri.getScheme().matches("https?") || uri.getRawAuthority() == null) {
                throw new ProtocolException(name + " names no http:// or https:// proxy");
            }
            return Optional.of(uri);
        } catch (URISyntaxException e) {
            throw new ProtocolException(name + " is not a URL");
        }
    }

    private boolean isExempt(Origin origin) {
        for (String entry : variable("NO_PROXY").toLowerCase(Locale.ROOT).split("[,\\s]+", -1)) {
            String pattern = entry.replaceFirst(":" + origin.port() + "$", "").replaceAll("^\\*(?=\\.)|[\\[\\]]", "");
            String suffix = pattern.startsWith(".") ? pattern : "." + pattern;
            if (pattern.equals("*")
                    || origin.host().equals(pattern)
                    || (!pattern.isEmpty() && origin.host().endsWith(suffix))
                    || isInRange(origin.host(), pattern)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isInRange(String host, String range) {
        String address = "(\\d{1,3}(\\.\\d{1,3}){3}|[0-9a-f]*:[0-9a-f:]*)";
        if (!host.matches(address) || !range.matches(address + "/\\d{1,3}")) {
            return false;
        }
        String[] parts = range.split("/", 2);
        try {
            byte[] ours = InetAddress.getByName(host).getAddress();
            byte[] theirs = InetAddress.getByName(parts[0]).getAddress();
            int freeBits = ours.length * Byte.SIZE - Integer.parseInt(parts[1]);
            return ours.length == theirs.length
                    && new BigInteger(1, ours).xor(new BigInteger(1, theirs)).bitLength() <= freeBits;
        } catch (UnknownHostException e) {
            return false;
        }
    }

    private String variable(String name) {
        String value = environment.getOrDefault(name, "");
        return (value.isEmpty() ? environment.getOrDefault(name.toLowerCase(Locale.ROOT), "") : value).strip();
    }
}
