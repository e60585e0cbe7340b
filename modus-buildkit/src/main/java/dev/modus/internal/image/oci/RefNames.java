package dev.modus.internal.image.oci;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Fits image names to the grammar of names in a layout, which allows fewer separators than a registry does. */
final class RefNames {
    private static final Pattern SEPARATORS = Pattern.compile("[^A-Za-z0-9]+");

    private RefNames() {}

    /**
     * Writes each separator that is not allowed in hexadecimal between plus signs: {@code app:a__b} becomes {@code
     * app:a+5f5f+b}. No image name has a plus sign, so the result is never another image's name.
     */
    static String of(String name) {
        return SEPARATORS.matcher(name).replaceAll(found -> {
            boolean first = found.start() == 0;
            boolean last = found.end() == name.length();
            return !first && !last && found.group().matches("[-._:@/]|--")
                    ? found.group()
                    : (first ? "" : "+")
                            + HexFormat.of().formatHex(found.group().getBytes(UTF_8))
                            + (last ? "" : "+");
        });
    }
}
