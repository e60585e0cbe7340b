package dev.modus.e2e.generated;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;

/**
 * One entry of a tar archive. Every string holds bytes, one in each character, so that nothing is lost to decoding.
 *
 * @param path absolute, with no slash at the end
 * @param type the type flag of tar
 * @param data a file's content, or a link's target
 * @param attributes the extended attributes
 */
record Node(String path, char type, int mode, long uid, long gid, String data, Map<String, String> attributes) {
    static final char FILE = '0';
    static final char HARD_LINK = '1';
    static final char SYMLINK = '2';
    static final char DIRECTORY = '5';
    static final char FIFO = '6';
    static final String CAPABILITIES = "security.capability";

    static Node ofRoot(String path, char type, int mode, String data) {
        return new Node(path, type, mode, 0, 0, data, Map.of());
    }

    Node hardLinkAt(String other) {
        return new Node(other, HARD_LINK, mode, uid, gid, path, attributes);
    }

    boolean isLink() {
        return type == HARD_LINK || type == SYMLINK;
    }

    String parent() {
        return path.substring(0, path.lastIndexOf('/'));
    }

    String name() {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** The UTF-8 bytes of a text. */
    static String bytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    /** The text that the bytes spell in UTF-8. */
    static String text(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    static boolean isText(String bytes) {
        return bytes(text(bytes)).equals(bytes);
    }
}
