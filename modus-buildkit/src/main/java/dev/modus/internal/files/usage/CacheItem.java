package dev.modus.internal.files.usage;

import java.time.Instant;

/**
 * One thing that a prune may remove.
 *
 * @param name its name in the {@link UsageLog}
 * @param size in bytes
 * @param written its last use, as far as the item itself shows
 */
public record CacheItem(Kind kind, String name, long size, Instant written, UsageLog.Removal removal) {
    /** What an item is. */
    public enum Kind {
        BLOB("blob", true),
        DOWNLOAD("download", true),
        CHECKOUT("git", true),
        SNAPSHOT("snapshot", true),
        VOLUME("volume", true),
        NOTE("note", false),
        LOG("log", false),
        FILE_DIGESTS("digests", false),
        RECORD("record", false),
        LEFTOVER("leftover", false);

        private final String prefix;
        private final boolean relied;

        Kind(String prefix, boolean relied) {
            this.prefix = prefix;
            this.relied = relied;
        }

        /** The name under which an item of this kind is marked. It is stored, so it must not change. */
        public String markName(String id) {
            return prefix + "-" + id.replace(':', '-');
        }

        /** Whether a build fails if such an item goes after the build has found it. */
        public boolean isReliedOn() {
            return relied;
        }
    }
}
