package dev.modus.internal.fingerprint;

import dev.modus.internal.files.copy.CopySource;
import dev.modus.internal.files.tree.FileEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cheap digest of the state of some files, which changes when any of them is touched, added, removed or renamed. It
 * reads no file and means nothing on another machine.
 */
final class SourceStamp {
    private long hash;
    private boolean settled = true;

    private SourceStamp() {}

    /** Returns null if a file was written so recently that a further write might not show. */
    static @Nullable String of(List<CopySource> sources) {
        SourceStamp stamp = new SourceStamp();
        for (CopySource source : sources) {
            stamp.add(source.contents().size());
            stamp.add(source.entry());
            for (FileEntry entry : source.contents()) {
                stamp.add(entry);
                stamp.add(source.onTheWay().contains(entry.path()) ? 1 : 0);
            }
        }
        return stamp.settled ? Long.toHexString(stamp.hash) : null;
    }

    private void add(FileEntry entry) {
        add(entry.path());
        add(entry.type().name());
        add(entry.mode());
        add(entry.device());
        add(entry.linkTarget());
        add(entry.content().version());
        settled &= entry.content().isSettled();
    }

    private void add(String text) {
        add(text.length());
        for (int i = 0; i < text.length(); i++) {
            add(text.charAt(i));
        }
    }

    private void add(long value) {
        hash = (hash + 1 + value) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 29;
    }
}
