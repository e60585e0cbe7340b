package dev.modus.build;

import java.util.List;

/**
 * An image that an earlier build left in a store.
 *
 * @param literal the answer that it was built for, such as {@code app("debug")}
 * @param size in bytes, as the store counts them
 */
public record StoredImage(String literal, String digest, List<String> tags, long size) {
    public StoredImage {
        tags = List.copyOf(tags);
    }
}
