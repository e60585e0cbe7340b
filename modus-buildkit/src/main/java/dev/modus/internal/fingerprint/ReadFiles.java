package dev.modus.internal.fingerprint;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files on this machine that a step reads.
 *
 * @param digest covers their names, kinds, modes, content and hard links; empty if the step reads none
 * @param versions changes when any of them is written, even with the same content; null if that cannot be told
 * @param items may be left out by {@link LocalFiles#withoutItems}
 */
public record ReadFiles(String digest, @Nullable String versions, List<Item> items) {
    static final ReadFiles NONE = new ReadFiles("", "", List.of());

    /**
     * One file, link or directory.
     *
     * @param name as the user knows it: relative to the context, or after {@code NAME:} for a named context
     * @param content the digest of a file, the target of a link, or else the kind
     */
    public record Item(String name, int mode, String content) {}

    /** Joins what the parts of one step read. */
    static ReadFiles join(List<ReadFiles> parts) {
        if (parts.size() <= 1) {
            return parts.isEmpty() ? NONE : parts.get(0);
        }
        Hasher digest = new Hasher();
        Hasher versions = new Hasher();
        boolean stable = true;
        List<Item> items = new ArrayList<>();
        for (ReadFiles part : parts) {
            digest.add(part.digest);
            versions.add(String.valueOf(part.versions));
            stable &= part.versions != null;
            items.addAll(part.items);
        }
        return new ReadFiles(digest.hex(), stable ? versions.hex() : null, items);
    }
}
