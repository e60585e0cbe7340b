package dev.modus.internal.files.copy;

import dev.modus.internal.files.layer.ArchiveReader;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.util.ImagePaths;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Extracts the archives of {@code unpack}. Their files can be read until it is closed. It serves one thread.
 *
 * <p>As in Docker, the destination is the root for all that an archive does. So neither {@code ..} nor a symbolic or hard
 * link takes a member out of it.
 */
public final class Unpacker implements AutoCloseable {
    private final Path tempDirectory;
    private final List<TempPath> spools = new ArrayList<>();

    /** Decompressed archives are kept in {@code tempDirectory}, which is not touched unless there is one. */
    public Unpacker(Path tempDirectory) {
        this.tempDirectory = tempDirectory;
    }

    /** The members of a file, or null if it is no archive. */
    @Nullable
    List<TarItem> members(FileEntry file) {
        try {
            if (file.type() != FileEntry.Type.FILE || !ArchiveReader.isArchive(file.content())) {
                return null;
            }
            TempPath spool = TempPath.in(Files.createDirectories(tempDirectory));
            spools.add(spool);
            return ArchiveReader.read(file.content(), spool.path());
        } catch (IOException e) {
            throw new ModusException(
                    Diagnostic.error(null, "cannot unpack " + ByteText.quote(file.name()) + ": " + Text.reason(e)), e);
        }
    }

    /**
     * Puts the members of an archive into a directory that exists. They keep their modes and their times.
     *
     * @param owner null for the owners that the archive states
     */
    static void extract(List<TarItem> members, String directory, @Nullable Owner owner, Changes target) {
        Subtree root = new Subtree(target, directory.equals("/") ? "" : directory);
        for (TarItem member : members) {
            FileEntry entry = member.entry();
            if (entry.path().equals("/")) {
                continue;
            }
            String path = root.locate(entry.path());
            target.makeDirectories(FileEntry.parentOf(path), null);
            if (member.sameFileAs() != null) {
                entry = target.find(root.locate(member.sameFileAs()));
                if (entry == null || entry.isDirectory()) {
                    throw new ModusException(Diagnostic.error(
                            null,
                            "the archive makes "
                                    + ByteText.quote(member.entry().path().substring(1))
                                    + " a hard link to "
                                    + ByteText.quote(member.sameFileAs().substring(1))
                                    + ", which is no file in " + ByteText.quote(directory)));
                }
            }
            int mode = entry.type() == FileEntry.Type.SYMLINK ? 0777 : entry.mode();
            target.replace(entry.withPath(path).withAccess(mode, Objects.requireNonNullElse(owner, entry.owner())));
        }
    }

    /** A directory as the root of a tree, for following links. Its entries keep their whole paths. */
    private record Subtree(FileTree whole, String prefix) implements FileTree {
        /** Where a member lands in the whole tree. Links are followed up to its last name. */
        String locate(String path) {
            return prefix + FileEntry.child(resolve(FileEntry.parentOf(path)), FileEntry.nameOf(path));
        }

        @Override
        public @Nullable FileEntry find(String path) {
            return whole.find(ImagePaths.clean(prefix + path));
        }

        @Override
        public List<FileEntry> children(String directory, Predicate<String> names) {
            return whole.children(ImagePaths.clean(prefix + directory), names);
        }
    }

    @Override
    public void close() {
        spools.forEach(TempPath::close);
    }
}
