package dev.modus.internal.image.oci;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * An OCI image layout on disk, made on the first write. Every file appears whole or not at all, and many threads and
 * processes may write at once. Write an image's blobs first and tag it last.
 */
public final class OciLayout implements BlobSource {
    /** Produces the content of a blob. It may close the stream. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** The file that marks a directory as a layout. */
    public static final String MARKER = "oci-layout";

    static final byte[] MARKER_CONTENT = "{\"imageLayoutVersion\":\"1.0.0\"}".getBytes(UTF_8);
    static final String INDEX = "index.json";

    private static final String REF_NAME = "org.opencontainers.image.ref.name";
    private static final String FULL_NAME = "io.containerd.image.name";
    private static final String GIVEN_NAME = "dev.modus.image.name";
    private static final int BUFFER_SIZE = 1 << 16;
    // A file lock belongs to the whole process, so it keeps other processes out but not other threads.
    private static final Object INDEX_LOCK = new Object();

    private final Path root;
    private final Consumer<Digest> beforeUse;
    private volatile boolean exists;

    public OciLayout(Path root) {
        this(root, blob -> {});
    }

    /** {@code beforeUse} is told of each blob before it is looked for, read or stored. */
    public OciLayout(Path root, Consumer<Digest> beforeUse) {
        this.root = root;
        this.beforeUse = beforeUse;
    }

    public Path root() {
        return root;
    }

    /** The file that lists the layout's images. */
    public Path indexFile() {
        return root.resolve(INDEX);
    }

    @Override
    public Path file(Descriptor blob) {
        beforeUse.accept(blob.digest());
        return root.resolve(pathOf(blob.digest()));
    }

    /** Where a blob lies in any layout. */
    static String pathOf(Digest digest) {
        return "blobs/" + digest.algorithm() + "/" + digest.hex();
    }

    public boolean has(Descriptor blob) {
        try {
            return Files.size(file(blob)) == blob.size();
        } catch (IOException e) {
            return false;
        }
    }

    /** Returns the descriptor of a manifest or an index in this layout. */
    public Descriptor describe(Digest document) {
        Path file = root.resolve(pathOf(document));
        try {
            byte[] bytes = Files.readAllBytes(file);
            return new Descriptor(MediaTypes.of(Json.parse(bytes, file.toString())), document, bytes.length);
        } catch (IOException e) {
            throw fault("read " + file, e);
        }
    }

    /** Stores a small blob. */
    public Descriptor put(String mediaType, byte[] content) {
        Descriptor blob = Descriptor.of(mediaType, content);
        try {
            return has(blob) ? blob : write(mediaType, out -> out.write(content));
        } catch (IOException e) {
            throw fault("write to " + root, e);
        }
    }

    /** Stores a blob whose digest is known, unless the stream turns out to hold something else. */
    public void put(Descriptor blob, InputStream content) throws IOException {
        try (TempPath temp = newTempPath()) {
            try (OutputStream out = output(temp)) {
                new VerifyingStream(content, blob).transferTo(out);
            }
            adopt(blob, temp.path());
        }
    }

    /** Moves a file into the layout. It must be on the same file system, and be known to hold the blob. */
    public void adopt(Descriptor blob, Path checked) throws IOException {
        create();
        Files.createDirectories(file(blob).resolveSibling(""));
        Files.move(checked, file(blob), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Stores a blob as it is produced. */
    public Descriptor write(String mediaType, Content content) throws IOException {
        try (TempPath temp = newTempPath()) {
            MessageDigest hasher = Digest.sha256();
            try (OutputStream out = new DigestOutputStream(output(temp), hasher)) {
                content.writeTo(out);
            }
            Descriptor blob = new Descriptor(mediaType, Digest.of(hasher), Files.size(temp.path()));
            temp.moveTo(file(blob));
            return blob;
        }
    }

    /** The manifests and indexes that have a name, by that name as it was written. */
    public Map<String, Descriptor> tags() {
        Map<String, Descriptor> tags = new LinkedHashMap<>();
        for (Descriptor entry : entries()) {
            String name = entry.annotations()
                    .getOrDefault(GIVEN_NAME, entry.annotations().get(REF_NAME));
            if (name != null) {
                tags.put(name, entry);
            }
        }
        return tags;
    }

    /** As {@link #tags}, by the names that {@link ImageReference} completes. */
    public Map<String, Descriptor> byFullName() {
        Map<String, Descriptor> tags = new HashMap<>();
        entries().forEach(entry -> tags.putIfAbsent(fullName(entry), entry));
        return tags;
    }

    /** What a name stands for, however it was spelt when it was given. */
    public Optional<Descriptor> find(ImageReference name) {
        String wanted = name.toString();
        return entries().stream()
                .filter(entry -> wanted.equals(fullName(entry)))
                .findFirst();
    }

    /**
     * Returns an entry's name. Other tools, such as skopeo, record only the name as it was given, which may be any
     * text.
     */
    private static String fullName(Descriptor entry) {
        Map<String, String> annotations = entry.annotations();
        String name = annotations.getOrDefault(FULL_NAME, annotations.getOrDefault(REF_NAME, ""));
        try {
            return annotations.containsKey(FULL_NAME)
                    ? name
                    : ImageReference.parse(name).toString();
        } catch (IllegalArgumentException e) {
            return name;
        }
    }

    /** Gives names to manifests or indexes, all in one step. Other names stay, and so do a descriptor's annotations. */
    public void tag(Map<String, Descriptor> names) {
        Map<String, Descriptor> fresh = named(names);
        editIndex(entries -> {
            entries.removeIf(entry -> fresh.containsKey(fullName(entry))
                    || names.containsKey(entry.annotations().getOrDefault(REF_NAME, "")));
            entries.addAll(fresh.values());
        });
    }

    /** Takes a name away. The blobs stay. */
    public void untag(ImageReference name) {
        editIndex(entries -> entries.removeIf(entry -> fullName(entry).equals(name.toString())));
    }

    private void editIndex(Consumer<List<Descriptor>> edit) {
        try {
            create();
            synchronized (INDEX_LOCK) {
                try (FileChannel marker = FileChannel.open(root.resolve(MARKER), StandardOpenOption.WRITE)) {
                    marker.lock();
                    List<Descriptor> entries = new ArrayList<>(entries());
                    edit.accept(entries);
                    writeIndex(entries);
                }
            }
        } catch (IOException e) {
            throw fault("write to " + root, e);
        }
    }

    /** The entries of {@code index.json} for these names, by full name. */
    static Map<String, Descriptor> named(Map<String, Descriptor> names) {
        Map<String, Descriptor> entries = new LinkedHashMap<>();
        names.forEach((name, document) -> {
            String full = ImageReference.parse(name).toString();
            Map<String, String> annotations = new HashMap<>(document.annotations());
            String refName = RefNames.of(name);
            annotations.put(REF_NAME, refName);
            annotations.compute(GIVEN_NAME, (key, old) -> refName.equals(name) ? null : name);
            annotations.put(FULL_NAME, full);
            entries.put(full, document.withAnnotations(annotations));
        });
        return entries;
    }

    private List<Descriptor> entries() {
        Path index = indexFile();
        try {
            return Index.parse(Files.readAllBytes(index), index.toString()).manifests();
        } catch (NoSuchFileException e) {
            return List.of();
        } catch (IOException e) {
            throw fault("read " + index, e);
        }
    }

    private void writeIndex(List<Descriptor> entries) throws IOException {
        try (TempPath temp = TempPath.in(root)) {
            Files.write(
                    temp.path(), new Index(entries).bytes(), StandardOpenOption.CREATE_NEW, StandardOpenOption.DSYNC);
            temp.moveTo(indexFile());
        }
    }

    private TempPath newTempPath() throws IOException {
        create();
        return TempPath.in(root);
    }

    private static OutputStream output(TempPath temp) throws IOException {
        return new BufferedOutputStream(Files.newOutputStream(temp.path(), StandardOpenOption.CREATE_NEW), BUFFER_SIZE);
    }

    // The marker doubles as the lock on the index, so it is filled in place and never replaced.
    private void create() throws IOException {
        if (exists) {
            return;
        }
        Files.createDirectories(root.resolve("blobs/sha256"));
        synchronized (INDEX_LOCK) {
            try (FileChannel marker =
                    FileChannel.open(root.resolve(MARKER), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                marker.lock();
                if (marker.size() == 0) {
                    marker.write(ByteBuffer.wrap(MARKER_CONTENT));
                }
                if (!Files.exists(indexFile())) {
                    writeIndex(List.of());
                }
            }
        }
        exists = true;
    }

    private static ModusException fault(String attempt, IOException cause) {
        return new ModusException(Diagnostic.error(null, "cannot " + attempt + ": " + Text.reason(cause)), cause);
    }
}
