package dev.modus.e2e.generated;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.image.oci.HostDirectories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Writes an awkward tree to disk, and edits it at random. Each edit returns its description, or null if it found no victim. */
final class TreeEdits {

    private final Dice dice;
    private final Path root;

    /** {@code root} is the top of the awkward tree. */
    TreeEdits(Dice dice, Path root) {
        this.dice = dice;
        this.root = root;
    }

    /** The owner may always read and write, so that the test needs no root. */
    static void write(List<Node> tree, Path directory) throws IOException {
        for (Node node : tree) {
            Path path = directory.resolve(name(node.path().substring(1)));
            switch (node.type()) {
                case Node.DIRECTORY -> chmod(Files.createDirectories(path), node.mode());
                case Node.SYMLINK -> Files.createSymbolicLink(path, name(node.data()));
                case Node.HARD_LINK ->
                    Files.createLink(path, directory.resolve(name(node.data().substring(1))));
                default -> chmod(Files.writeString(path, node.data()), node.mode());
            }
        }
    }

    private static Path name(String bytes) {
        return HostNames.path(Node.text(bytes));
    }

    private static void chmod(Path path, int mode) throws IOException {
        Files.setAttribute(path, "unix:mode", mode | (isDirectory(path) ? 0700 : 0600));
    }

    String edit() throws IOException {
        return switch (dice.below(12)) {
            case 0, 1 -> change("the same size and mtime for", TreeEdits::isFile, this::overwrite);
            case 2 ->
                change(
                        "chmod",
                        TreeEdits::isFile,
                        file -> chmod(file, dice.pick(List.of(0644, 0755, 0640, 04755, 0664))));
            case 3 ->
                change(
                        "chmod",
                        TreeEdits::isDirectory,
                        directory -> chmod(directory, dice.pick(List.of(0755, 0700, 02775, 01777))));
            case 4 -> change("remove", this::isLeaf, Files::delete);
            case 5 -> change("add to", TreeEdits::isDirectory, directory -> create(directory.resolve(someName())));
            case 6 -> change("rename", path -> !isDirectory(path), this::rename);
            case 7 ->
                change(
                        "retarget",
                        Files::isSymbolicLink,
                        link -> Files.createSymbolicLink(removed(link), someTarget(link)));
            case 8 -> change("another kind for", this::isLeaf, this::create);
            case 9 -> change("a hard link for", TreeEdits::isFile, this::link);
            case 10 -> change("no hard link for", file -> isFile(file) && links(file) > 1, this::unlink);
            default -> change("swap", TreeEdits::isFile, this::swap);
        };
    }

    /** Gives a file or a directory a new mtime. */
    String touch() throws IOException {
        return change(
                "touch",
                path -> !Files.isSymbolicLink(path),
                path -> Files.setLastModifiedTime(path, FileTime.fromMillis(dice.below(1 << 30))));
    }

    /** Writes a file that every ignore file hides. */
    String writeLog() throws IOException {
        Path directory = any(TreeEdits::isDirectory);
        Files.writeString(directory.resolve("build.log"), "log " + dice.below(1000));
        return "a log in " + directory;
    }

    private interface Change {
        void apply(Path victim) throws IOException;
    }

    private String change(String description, Predicate<Path> suitable, Change change) throws IOException {
        Path victim = any(suitable);
        if (victim == null) {
            return null;
        }
        change.apply(victim);
        return description + " " + victim;
    }

    private Path any(Predicate<Path> suitable) throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            List<Path> choices = all.filter(suitable.and(path -> !path.endsWith("build.log")))
                    .sorted()
                    .toList();
            return choices.isEmpty() ? null : dice.pick(choices);
        }
    }

    private void overwrite(Path file) throws IOException {
        FileTime time = Files.getLastModifiedTime(file);
        byte[] content = Files.readAllBytes(file);
        if (content.length > 0) {
            content[dice.below(content.length)] ^= 1;
        }
        Files.setLastModifiedTime(Files.write(file, content), time);
    }

    private void create(Path path) throws IOException {
        switch (dice.below(4)) {
            case 0 -> Files.createDirectory(removed(path));
            case 1 -> Files.createSymbolicLink(removed(path), someTarget(path));
            case 2 -> Files.writeString(removed(path), "");
            default -> Files.writeString(removed(path), "new " + dice.below(3));
        }
    }

    private void rename(Path path) throws IOException {
        Path target = any(TreeEdits::isDirectory).resolve(someName());
        if (!isDirectory(target)) {
            Files.move(path, target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private void link(Path file) throws IOException {
        Path other = any(TreeEdits::isFile);
        if (!other.equals(file)) {
            Files.createLink(removed(file), other);
        }
    }

    private void unlink(Path file) throws IOException {
        int mode = (int) Files.getAttribute(file, "unix:mode");
        byte[] content = Files.readAllBytes(file);
        chmod(Files.write(removed(file), content), mode & 07777);
    }

    private void swap(Path file) throws IOException {
        Path other = any(TreeEdits::isFile);
        if (!other.equals(file)) {
            Path aside = Files.move(file, root.resolveSibling("aside"));
            Files.move(other, file);
            Files.move(aside, other);
        }
    }

    private String someName() {
        return dice.pick("a", "b", "c", "d", "lib", "a.txt", "b.txt", "file", "new");
    }

    private Path someTarget(Path link) throws IOException {
        Path existing = any(path -> true);
        return dice.pick(List.of(
                link.getParent().relativize(existing).resolve("."),
                Path.of("/").resolve(root.getParent().relativize(existing)),
                Path.of(someName())));
    }

    private static Path removed(Path path) throws IOException {
        if (Files.exists(path, NOFOLLOW_LINKS)) {
            HostDirectories.remove(path);
        }
        return path;
    }

    private static boolean isFile(Path path) {
        return Files.isRegularFile(path, NOFOLLOW_LINKS);
    }

    private static boolean isDirectory(Path path) {
        return Files.isDirectory(path, NOFOLLOW_LINKS);
    }

    private boolean isLeaf(Path path) {
        return !isDirectory(path) || (isEmpty(path) && !path.equals(root));
    }

    private static boolean isEmpty(Path directory) {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.findAny().isEmpty();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    private static int links(Path file) {
        try {
            return (int) Files.getAttribute(file, "unix:nlink");
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
