package dev.modus.plan;

import dev.modus.internal.util.Text;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An operating system and processor, in OCI's names.
 *
 * @param variant such as {@code v7}; empty for the architecture's baseline
 */
public record Platform(String os, String architecture, String variant) {
    /** Linux on this machine's processor, which is what a local engine builds for. */
    public static Platform host() {
        return of("linux", System.getProperty("os.arch"), "");
    }

    /**
     * Reads {@code os/architecture} or {@code os/architecture/variant}.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Platform parse(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (!lower.matches("[a-z0-9]+/[a-z0-9_-]+(/[a-z0-9.]+)?")) {
            throw new IllegalArgumentException(
                    Text.quote(text) + " is no platform; write one like linux/amd64 or linux/arm/v7");
        }
        String[] parts = lower.split("/", -1);
        return of(parts[0], parts[1], parts.length > 2 ? parts[2] : "");
    }

    /** A platform with its aliases resolved, so that {@code aarch64} and {@code arm64/v8} both equal {@code arm64}. */
    public static Platform of(String os, String architecture, String variant) {
        return switch (architecture) {
            case "amd64", "x86_64", "x86-64" -> new Platform(os, "amd64", variant.equals("v1") ? "" : variant);
            case "arm64", "aarch64" -> new Platform(os, "arm64", variant.equals("v8") ? "" : variant);
            case "arm", "armhf" -> new Platform(os, "arm", variant.isEmpty() ? "v7" : variant);
            case "i386", "x86" -> new Platform(os, "386", variant);
            default -> new Platform(os, architecture, variant);
        };
    }

    // These two are written out because every build calls them, and linking the generated ones takes 20 ms.

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Platform that
                && os.equals(that.os)
                && architecture.equals(that.architecture)
                && variant.equals(that.variant);
    }

    @Override
    public int hashCode() {
        return Objects.hash(os, architecture, variant);
    }

    @Override
    public String toString() {
        return os + "/" + architecture + (variant.isEmpty() ? "" : "/" + variant);
    }
}
