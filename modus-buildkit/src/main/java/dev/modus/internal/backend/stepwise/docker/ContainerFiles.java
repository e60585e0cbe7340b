package dev.modus.internal.backend.stepwise.docker;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.backend.GoFileMode;
import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.layer.Spool;
import dev.modus.internal.files.layer.TarItem;
import dev.modus.internal.files.layer.TarReader;
import dev.modus.internal.files.layer.TarWriter;
import dev.modus.internal.files.tree.ByteContent;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.files.tree.Owner;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.image.oci.TempPath;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.util.Text;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The files of a container between two commands, fetched as they are asked for. */
final class ContainerFiles implements FileTree, AutoCloseable {

    private static final String MOUNT_TABLE = "/etc/mtab";
    /** The paths that the engine mounts or creates in every container, hiding those of the image. */
    private static final Set<String> ENGINE_FILES = Set.of(
            "/.dockerenv",
            "/dev/console",
            "/dev/pts",
            "/dev/shm",
            "/etc/hostname",
            "/etc/hosts",
            MOUNT_TABLE,
            "/etc/resolv.conf",
            "/proc",
            "/run/.containerenv",
            "/sys");

    private final Engine engine;
    private final String container;
    private final TempLayout tempLayout;
    private final List<TempPath> spools = new ArrayList<>();
    private final Map<String, Optional<FileEntry>> lookedUp = new HashMap<>();
    private final Set<String> fetchedRoots = new HashSet<>();
    private ImageTree fetched = ImageTree.EMPTY;
    private boolean exactDirectories;

    ContainerFiles(Engine engine, String container, TempLayout tempLayout) {
        this.engine = engine;
        this.container = container;
        this.tempLayout = tempLayout;
    }

    /** Makes each lookup of a directory give its true mode and owner, at the cost of one more request. */
    void readDirectoriesExactly() {
        exactDirectories = true;
    }

    /** Whether a path, and all that is below it, is the same in a container as in its image. */
    static boolean showsImageAt(String path) {
        String tree = FileEntry.child(path, "");
        return ENGINE_FILES.stream()
                .map(file -> file + "/")
                .noneMatch(laidOver -> laidOver.startsWith(tree) || tree.startsWith(laidOver));
    }

    @Override
    public @Nullable FileEntry find(String path) {
        if (path.equals("/") || isFetched(path)) {
            return fetched.find(path);
        }
        FileEntry parent = find(FileEntry.parentOf(path));
        // The engine makes this link itself. A copy to it must replace it, and not follow it into /proc.
        if (parent == null || !parent.isDirectory() || path.equals(MOUNT_TABLE)) {
            return null;
        }
        // Some engines pass the path of a request through JSON, which spoils bytes that are not UTF-8.
        if (!ByteText.isUtf8(path)) {
            return children(parent.path(), FileEntry.nameOf(path)::equals).stream()
                    .findFirst()
                    .orElse(null);
        }
        return lookedUp.computeIfAbsent(path, this::lookUp).orElse(null);
    }

    @Override
    public List<FileEntry> children(String directory, Predicate<String> names) {
        FileEntry entry = find(directory);
        if (entry != null && entry.isDirectory() && !isFetched(directory)) {
            fetch(directory);
        }
        return fetched.children(directory, names);
    }

    private boolean isFetched(String path) {
        String above = path;
        while (above.length() > 1 && !fetchedRoots.contains(above)) {
            above = FileEntry.parentOf(above);
        }
        return fetchedRoots.contains(above);
    }

    /**
     * Looks up a path. For a directory or a link, the result is only good for resolving paths: its true mode and owner
     * are known once it is fetched.
     */
    private Optional<FileEntry> lookUp(String path) {
        JsonNode status;
        try (HttpResponse response = engine.exchange(archive("HEAD", path), engine.whileAlive())) {
            String header = response.header("X-Docker-Container-Path-Stat");
            if (response.status() == 404 && header == null) {
                return Optional.empty();
            } else if (header == null) {
                throw new IOException("the engine answered " + response);
            }
            status = Json.parse(
                    Base64.getDecoder().decode(header.replace('-', '+').replace('_', '/')), "a status");
        } catch (IOException e) {
            throw engine.fault("look up " + Text.quote(path) + " in a container", e);
        }
        int mode = (int) status.path("mode").asLong();
        String target = status.path("linkTarget").asText();
        // JSON has U+FFFD for a byte that is not UTF-8, so the true target of such a link must be fetched.
        if ((mode & GoFileMode.SYMLINK) != 0 && target.indexOf('\uFFFD') < 0) {
            return Optional.of(new FileEntry(
                    path,
                    FileEntry.Type.SYMLINK,
                    0777,
                    Owner.ROOT,
                    Instant.EPOCH,
                    ByteContent.EMPTY,
                    target,
                    0,
                    Map.of()));
        } else if ((mode & GoFileMode.DIRECTORY) != 0) {
            // New directories take the group of a setgid one, and the status does not tell the group.
            return Optional.of(
                    exactDirectories || (mode & GoFileMode.SETGID) != 0
                            ? header(path)
                            : FileEntry.directory(path, 0755, Owner.ROOT, Instant.EPOCH));
        }
        fetch(path);
        return Optional.ofNullable(fetched.find(path));
    }

    private FileEntry header(String directory) {
        try (HttpResponse response = engine.requireSuccess(archive("GET", directory), engine.whileAlive())) {
            return TarReader.readFirst(response.body(), FileEntry.parentOf(directory));
        } catch (IOException e) {
            throw engine.fault("look up " + Text.quote(directory) + " in a container", e);
        }
    }

    private void fetch(String path) {
        TempPath file = TempPath.in(tempLayout.layout().root());
        spools.add(file);
        try (HttpResponse response = engine.requireSuccess(archive("GET", path), engine.whileAlive());
                OutputStream contents = new BufferedOutputStream(Files.newOutputStream(file.path()))) {
            Spool spool = new Spool(container + path, file::path);
            List<TarItem> items = TarReader.read(response.body(), FileEntry.parentOf(path), contents, spool::next);
            fetched = fetched.with(items);
            fetchedRoots.add(path);
        } catch (IOException e) {
            throw engine.fault("copy " + Text.quote(path) + " out of a container", e);
        }
    }

    /**
     * Unpacks entries with a directory as their root. Earlier lookups through this object are then out of date.
     *
     * @param replacesKinds whether a file may replace a directory, and the reverse
     */
    void add(String directory, List<FileEntry> entries, boolean replacesKinds) {
        if (entries.isEmpty()) {
            return;
        }
        HttpRequest request = archive("PUT", directory)
                .query("noOverwriteDirNonDir", String.valueOf(!replacesKinds))
                .query("copyUIDGID", "false")
                .body("application/x-tar", -1, out -> TarWriter.write(TarItem.of(entries), out));
        try {
            engine.requireSuccess(request, engine.whileAlive()).close();
        } catch (IOException e) {
            throw engine.fault("copy into a container", e);
        }
    }

    private HttpRequest archive(String method, String path) {
        return engine.request(method, "/containers/" + container + "/archive").query("path", path);
    }

    @Override
    public void close() {
        spools.forEach(TempPath::close);
    }
}
