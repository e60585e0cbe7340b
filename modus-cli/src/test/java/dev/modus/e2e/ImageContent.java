package dev.modus.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;

/**
 * An image as the tests read it, with none of the product's code.
 *
 * @param json the whole config file, with its platform and history
 * @param layers each layer's entries by absolute path, whiteouts included
 * @param files the file system that the layers add up to, by absolute path
 */
record ImageContent(JsonNode json, List<SortedMap<String, ImageFile>> layers, SortedMap<String, ImageFile> files) {
    enum FileType {
        FILE,
        DIRECTORY,
        LINK,
        SPECIAL
    }

    /**
     * A file; a hard link is read as the file that it names.
     *
     * @param mode in octal, such as {@code 644} or {@code 1777}
     * @param owner such as {@code 0:0}
     * @param content a link's target, a small file's text, or a large file's digest
     */
    record ImageFile(FileType type, String mode, String owner, String content) {
        @Override
        public String toString() {
            return switch (type) {
                case FILE -> mode + " " + owner + " \"" + content.replace("\n", "\\n") + "\"";
                case DIRECTORY -> mode + " " + owner + " directory";
                case LINK -> owner + " -> " + content;
                case SPECIAL -> mode + " " + owner + " special";
            };
        }
    }

    /** The image with that tag or digest in an OCI layout. Of an index, the first platform. */
    static ImageContent fromLayout(Path layout, String name) {
        return ImageReader.fromLayout(layout, name);
    }

    /** The settings that a container starts with: {@code Env}, {@code Cmd}, {@code Labels} and so on. */
    JsonNode config() {
        return json.path("config");
    }

    int layerCount() {
        return layers.size();
    }

    ImageFile file(String path) {
        if (!files.containsKey(path)) {
            throw new AssertionError("the image has no " + path + ", only "
                    + files.keySet().stream()
                            .filter(name -> !name.startsWith("/bin/"))
                            .toList());
        }
        return files.get(path);
    }

    String text(String path) {
        return file(path).content();
    }
}
