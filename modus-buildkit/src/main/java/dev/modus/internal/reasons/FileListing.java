package dev.modus.internal.reasons;

import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.fingerprint.ReadFiles;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** The names of the files that a step read, with just enough of each to tell whether it has changed since. */
public record FileListing(Map<String, FileListing.State> files) {
    private static final int FIXED_BYTES = Integer.BYTES + Integer.BYTES + Long.BYTES;

    /** {@code content} is a hash of {@link ReadFiles.Item#content}. */
    public record State(int mode, long content) {}

    public static FileListing of(ReadFiles read) {
        Map<String, State> files = new LinkedHashMap<>(2 * read.items().size());
        for (ReadFiles.Item item : read.items()) {
            files.put(item.name(), new State(item.mode(), hash(item.content())));
        }
        return new FileListing(files);
    }

    /** FNV-1a is enough, since a collision can only leave a name out of a message. */
    private static long hash(String text) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
        }
        return hash;
    }

    /** Writes, for each file, its mode, its hash, the length of its name and the name. */
    byte[] encode() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ByteBuffer fixed = ByteBuffer.allocate(FIXED_BYTES);
        files.forEach((name, state) -> {
            byte[] encoded = ByteText.encode(name);
            fixed.clear().putInt(state.mode).putLong(state.content).putInt(encoded.length);
            bytes.writeBytes(fixed.array());
            bytes.writeBytes(encoded);
        });
        return bytes.toByteArray();
    }

    static FileListing decode(byte[] bytes) {
        Map<String, State> files = new LinkedHashMap<>(bytes.length / FIXED_BYTES);
        for (ByteBuffer in = ByteBuffer.wrap(bytes); in.hasRemaining(); ) {
            State state = new State(in.getInt(), in.getLong());
            int length = in.getInt();
            files.put(ByteText.decode(bytes, in.position(), length), state);
            in.position(in.position() + length);
        }
        return new FileListing(files);
    }
}
