package dev.modus.internal.image.oci;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import java.net.URLEncoder;

/** Writes an image's name as BuildKit does in attestations: {@code pkg:docker/alpine@3.20?platform=linux%2Famd64}. */
public final class PackageUrl {
    private PackageUrl() {}

    public static String of(ImageReference image, Platform platform) {
        String name = image.registry().equals(ImageReference.DOCKER_HUB)
                ? image.repository().replaceFirst("^library/(?=[^/]+$)", "")
                : escaped(image.registry()) + "/" + image.repository();
        return "pkg:docker/" + name + (image.tag() == null ? "" : "@" + image.tag()) + "?"
                + (image.digest() == null ? "" : "digest=" + image.digest() + "&")
                + "platform=" + escaped(platform.toString());
    }

    private static String escaped(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
