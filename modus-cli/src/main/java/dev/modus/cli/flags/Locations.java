package dev.modus.cli.flags;

import dev.modus.build.CacheLocation;
import dev.modus.build.ContextSource;
import dev.modus.build.Output;
import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.step.CacheAttributes;
import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.util.Map;

/** Reads the option values that name a place: an output, a cache or a host. */
final class Locations {
    private Locations() {}

    static Output output(String text) {
        int colon = text.indexOf(':');
        if (colon < 0 || text.startsWith("type=")) {
            throw new IllegalArgumentException("write oci:DIR, tar:FILE or files:DIR, not " + Text.quote(text));
        }
        return new Output(
                Values.choice(text.substring(0, colon), Output.Format.values()),
                Values.path(text.substring(colon + 1)));
    }

    static CacheLocation cacheFrom(String text) {
        CacheLocation cache = cache(text, false);
        if (cache.type() == CacheLocation.Type.INLINE) {
            throw new IllegalArgumentException("an inline cache is in its image: write --cache-from IMAGE");
        }
        return cache;
    }

    static CacheLocation cacheTo(String text) {
        CacheLocation cache = cache(text, true);
        if (cache.type() == CacheLocation.Type.INLINE && cache.allSteps()) {
            throw new IllegalArgumentException("an inline cache holds only its image's layers, so it has no mode=max");
        }
        return cache;
    }

    private static String spelledOut(String text) {
        if (text.equals("inline")) {
            return "type=inline";
        }
        return text.contains("=") ? text : "ref=" + text;
    }

    private static CacheLocation cache(String text, boolean export) {
        String typeName = Fields.peek(spelledOut(text), "type", "registry");
        CacheLocation.Type type = Values.choice(typeName, CacheLocation.Type.values());
        Fields fields = new Fields(
                spelledOut(text), CacheAttributes.keysOfFlag(typeName, export).toArray(String[]::new));
        fields.take("type");
        String mode = fields.take("mode", "min");
        if (!mode.equals("min") && !mode.equals("max")) {
            throw new IllegalArgumentException("the mode is min or max, not " + Text.quote(mode));
        }
        String target = switch (type) {
            case INLINE, GHA, S3, AZBLOB -> "";
            case REGISTRY -> ImageReference.parse(fields.require("ref")).toString();
            case LOCAL -> Values.path(fields.require(export ? "dest" : "src")).toString();
        };
        return new CacheLocation(type, target, mode.equals("max"), fields.rest());
    }

    /** Parses {@code NAME:ADDRESS} or {@code NAME=ADDRESS}. An IPv6 address may be in brackets. */
    static Map.Entry<String, String> host(String text) {
        String[] parts = text.split("[:=]", 2);
        if (parts.length < 2 || !parts[0].matches("[\\w.-]+")) {
            throw new IllegalArgumentException("write NAME:ADDRESS, not " + Text.quote(text));
        }
        String address = parts[1].replaceFirst("^\\[(.*)]$", "$1");
        if (!address.equals("host-gateway") && !isAddress(address)) {
            throw new IllegalArgumentException(Text.quote(address) + " is no IPv4 or IPv6 address, nor host-gateway");
        }
        return Map.entry(parts[0], address);
    }

    /** Whether the text is an IPv4 or IPv6 address, with no brackets and no zone. */
    static boolean isAddress(String text) {
        if (!text.contains(":")) {
            return text.matches("((25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(\\.(?=\\d)|$)){4}");
        }
        try {
            // The brackets make Java parse the text as an address, without a DNS lookup.
            return !text.contains("%") && InetAddress.getAllByName("[" + text + "]").length > 0;
        } catch (UnknownHostException e) {
            return false;
        }
    }

    /** Reads {@code NAME=DIR} or {@code NAME=docker-image://REFERENCE}. */
    static Map.Entry<String, ContextSource> context(String text) {
        String[] parts = text.split("=", 2);
        if (parts.length < 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
            throw new IllegalArgumentException(
                    Text.quote(Text.withoutCredentials(text)) + " is not NAME=FOLDER or NAME=docker-image://REFERENCE");
        }
        String reference = parts[1].replaceFirst("^docker-image://", "");
        if (!reference.equals(parts[1])) {
            ImageReference.parse(reference);
            return Map.entry(parts[0], new ContextSource.ImageName(reference));
        } else if (parts[1].matches("(?s)([a-z-]+://|git@|target:).*")) {
            throw new IllegalArgumentException(
                    "a context is a folder or a docker-image://REFERENCE; for a repository or a URL, use git(...) or download(...) in the Modusfile");
        } else if (!Files.isDirectory(HostNames.path(parts[1]))) {
            throw new IllegalArgumentException("there is no folder " + Text.quote(parts[1]));
        }
        return Map.entry(parts[0], new ContextSource.Directory(HostNames.path(parts[1])));
    }
}
