package dev.modus.internal.files.copy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.step.FileModes;
import dev.modus.internal.step.NewDirectory;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Access;
import dev.modus.plan.Copy;
import dev.modus.plan.CopyOptions;
import dev.modus.plan.Mkdir;
import dev.modus.plan.Write;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts the sources of a copy where Dockerfile {@code COPY} puts them. Links in the destination are followed. The
 * destination and the directories above it keep their modes and owners if they exist, and are made if not.
 */
public final class FileCopier {
    private final Changes target;
    private final String destination;
    private final @Nullable Owner owner;
    private final Access access;

    private FileCopier(Copy copy, String workdir, Changes target, FileTree image) {
        this.target = target;
        this.destination = ImagePaths.resolveDestination(workdir, copy.destination());
        this.owner = copy.owner() == null ? null : new Accounts(image).ownerOfCopies(copy.owner());
        this.access = copy.access();
    }

    /**
     * Does a copy with all its options. Afterwards, see {@link Changes#replacesKinds}.
     *
     * @param workdir where a relative destination starts
     * @param unpacker must stay open until the changes have been written
     */
    public static void copy(Copy copy, List<CopySource> sources, String workdir, Changes target, Unpacker unpacker) {
        // Docker drops --link from a copy that has --chmod.
        boolean linked = copy.options().link() && copy.access().mode() == null;
        Changes onto = linked ? Changes.toImage(ImageTree.EMPTY, target.now()) : target;
        FileCopier copier = new FileCopier(copy, workdir, onto, target);
        for (CopySource source : sources) {
            List<TarItem> members = copy.options().unpack() ? unpacker.members(source.entry()) : null;
            if (members == null) {
                copier.add(source);
            } else {
                copier.extract(members);
            }
        }
        if (linked) {
            onto.entries().forEach(target::replace);
        }
    }

    /** Writes a file, as a copy of it would. */
    public static void write(Write write, String workdir, Changes target) {
        String path = ImagePaths.resolve(workdir, write.path());
        FileEntry file = FileEntry.file(
                "/" + Write.NAME_IN_DIRECTORY,
                Write.DEFAULT_MODE,
                Owner.ROOT,
                target.now(),
                new ByteContent(write.text().getBytes(UTF_8)));
        Copy copy = new Copy(null, List.of(path), path, write.access(), CopyOptions.DEFAULT, write.caching());
        new FileCopier(copy, workdir, target, target).add(new CopySource(file, List.of()));
    }

    /** Does a {@code mkdir} on an image with the given working directory and user. */
    public static void mkdir(Mkdir mkdir, String workdir, String user, Changes target) {
        String path = ImagePaths.resolve(workdir, mkdir.path());
        if (mkdir.owner() == null) {
            makeDirectory(new NewDirectory(path, user), target);
        } else {
            target.makeDirectories(target.resolve(path), new Accounts(target).ownerOfCopies(mkdir.owner()));
        }
    }

    /** Makes a working directory if it is missing. */
    public static void makeDirectory(NewDirectory directory, Changes target) {
        String path = target.resolve(directory.path());
        FileEntry existing = target.find(path);
        if (existing == null || !existing.isDirectory()) {
            String owner = directory.owner();
            target.makeDirectories(path, owner.isEmpty() ? null : new Accounts(target).ownerOfNewDirectory(owner));
        }
    }

    /** As in Docker, neither {@code chmod} nor {@code ::exclude} applies to what an archive holds. */
    private void extract(List<TarItem> members) {
        String path = target.resolve(destination);
        target.makeDirectories(path, owner);
        Unpacker.extract(members, path, owner, target);
    }

    private void add(CopySource source) {
        String path = target.resolve(destination);
        if (source.entry().isDirectory()) {
            target.makeDirectories(path, owner, access.parentMode());
            String prefix = path.equals("/") ? "" : path;
            for (FileEntry entry : source.contents()) {
                FileEntry existing =
                        source.onTheWay().contains(entry.path()) ? target.find(prefix + entry.path()) : null;
                if (existing != null && existing.isDirectory()) {
                    // BuildKit gives such a directory the source's mode, and leaves the rest of it.
                    target.put(existing.withAccess(entry.mode(), existing.owner()));
                } else {
                    put(entry, prefix + entry.path());
                }
            }
            return;
        }
        target.makeDirectories(destination.endsWith("/") ? path : FileEntry.parentOf(path), owner, access.parentMode());
        FileEntry existing = target.find(path);
        boolean into = existing != null && existing.isDirectory();
        put(source.entry(), into ? FileEntry.child(path, source.entry().name()) : path);
    }

    private void put(FileEntry entry, String path) {
        int newMode = entry.type() == FileEntry.Type.SYMLINK
                ? entry.mode()
                : FileModes.apply(access, entry.mode(), entry.isDirectory());
        target.put(entry.withPath(path).withAccess(newMode, Objects.requireNonNullElse(owner, entry.owner())));
    }
}
