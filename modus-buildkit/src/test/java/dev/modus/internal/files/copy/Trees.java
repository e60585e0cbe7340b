package dev.modus.internal.files.copy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.Owner;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** File systems written as text: {@code d/ d/f l->d} is a directory, a file in it, and a symbolic link to it. */
final class Trees {
    /** The owner of every entry. It is not root, so that a test can tell a kept owner from a default one. */
    static final Owner OWNER = new Owner(5, 6);

    private Trees() {}

    /** Directories have mode 0700 and files 0640. */
    static ImageTree parse(String names) {
        return of(Stream.of(names.split(" "))
                .filter(name -> !name.isEmpty())
                .map(Trees::entry)
                .toList());
    }

    static ImageTree of(List<FileEntry> entries) {
        return ImageTree.EMPTY.with(TarItem.of(entries));
    }

    static FileEntry entry(String name) {
        if (name.endsWith("/")) {
            return FileEntry.directory("/" + name.substring(0, name.length() - 1), 0700, OWNER, Instant.EPOCH);
        }
        String[] link = name.split("->", 2);
        return link.length == 1
                ? file("/" + name, name)
                : new FileEntry(
                        "/" + link[0],
                        FileEntry.Type.SYMLINK,
                        0777,
                        OWNER,
                        Instant.EPOCH,
                        ByteContent.EMPTY,
                        link[1],
                        0,
                        Map.of());
    }

    static FileEntry file(String path, String text) {
        return FileEntry.file(path, 0640, OWNER, Instant.EPOCH, new ByteContent(text.getBytes(UTF_8)));
    }

    /** Writes entries in the form that {@link #parse} reads. */
    static String names(List<FileEntry> entries) {
        return entries.stream()
                .map(entry -> entry.path().substring(1)
                        + (entry.isDirectory() ? "/" : "")
                        + (entry.linkTarget().isEmpty() ? "" : "->" + entry.linkTarget()))
                .collect(Collectors.joining(" "));
    }

    /** Describes each entry as in {@code /d/f 640 5:6}. */
    static List<String> access(List<FileEntry> entries) {
        return entries.stream()
                .map(entry -> "%s %o %d:%d"
                        .formatted(
                                entry.path(),
                                entry.mode(),
                                entry.owner().uid(),
                                entry.owner().gid()))
                .toList();
    }
}
