package dev.modus.internal.files.layer;

import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.HardLinks;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One member of an archive.
 *
 * @param sameFileAs for a hard link, the path of an earlier member; the entry then has no content of its own
 */
public record TarItem(FileEntry entry, @Nullable String sameFileAs) {
    /** The members of an archive of these entries. */
    public static List<TarItem> of(List<FileEntry> entries) {
        HardLinks links = new HardLinks();
        List<TarItem> items = new ArrayList<>(entries.size());
        for (FileEntry entry : entries) {
            String earlier = links.earlierPath(entry);
            items.add(new TarItem(earlier == null ? entry : entry.withContent(ByteContent.EMPTY), earlier));
        }
        return items;
    }
}
