package dev.modus.internal.backend.prune;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds all that the entries of a layout's {@code index.json} lead to, whichever tool wrote them. */
final class TaggedBlobs {
    private final OciLayout store;
    private final Set<Digest> needed = new HashSet<>();
    private final Set<Digest> visited = new HashSet<>();
    private final Deque<Descriptor> documents = new ArrayDeque<>();

    private TaggedBlobs(OciLayout store) {
        this.store = store;
    }

    /**
     * The digests of the needed blobs, also of base layers that were never fetched.
     *
     * @throws ModusException if a manifest or an index cannot be read, since any blob might then be needed
     */
    static Set<Digest> of(OciLayout store) {
        TaggedBlobs blobs = new TaggedBlobs(store);
        Path index = store.indexFile();
        List<Descriptor> entries;
        try {
            entries = entries(Files.readAllBytes(index), index.toString());
        } catch (IOException | ModusException e) {
            throw unreadable(index.toString(), e, "restore that file, or delete the store and build again");
        }
        for (Descriptor entry : entries) {
            try {
                blobs.follow(entry);
            } catch (IOException | ModusException e) {
                String name = entry.annotations().getOrDefault("org.opencontainers.image.ref.name", entry.toString());
                throw unreadable(
                        "the image " + Text.printable(name),
                        e,
                        "delete the damaged blob and build the image again, or take its entry out of " + index);
            }
        }
        return blobs.needed;
    }

    private void follow(Descriptor root) throws IOException {
        documents.add(root);
        while (!documents.isEmpty()) {
            Descriptor next = documents.pop();
            needed.add(next.digest());
            // An index of BuildKit's cache lists layers and a config.
            boolean isLeaf = next.mediaType().matches(".*(\\.layer\\.|\\.rootfs\\.|config\\.).*");
            if (!isLeaf && visited.add(next.digest())) {
                read(next);
            }
        }
    }

    private void read(Descriptor document) throws IOException {
        Path file = store.file(document);
        if (!store.has(document)) {
            throw new IOException(file + (Files.exists(file) ? " has the wrong size" : " is missing"));
        }
        byte[] bytes = Files.readAllBytes(file);
        if (!document.digest().rehash(bytes).equals(document.digest())) {
            throw new IOException(file + " does not have its digest");
        }
        JsonNode json = Json.parse(bytes, file.toString());
        String type = MediaTypes.of(json);
        if (!MediaTypes.DOCUMENTS.contains(type)) {
            throw new IOException(file + " has the unknown type " + Text.quote(type));
        } else if (MediaTypes.isIndex(type)) {
            documents.addAll(entries(bytes, file.toString()));
        } else {
            Manifest.parse(bytes, file.toString()).blobs().forEach(blob -> needed.add(blob.digest()));
        }
        // A signature or an attestation may be stored without the image that it is about.
        if (json.path("subject").isObject()) {
            Descriptor subject = Descriptor.parse(json.path("subject"));
            if (store.has(subject)) {
                documents.add(subject);
            }
        }
    }

    private static List<Descriptor> entries(byte[] index, String what) throws IOException {
        JsonNode list =
                Json.withKeys(Json.parseObject(index, what), "manifests").path("manifests");
        if (!list.isArray() && !list.isNull()) {
            throw new IOException(what + " has no list of manifests");
        }
        return Index.parse(index, what).manifests();
    }

    private static ModusException unreadable(String what, Exception cause, String help) {
        String reason = cause instanceof ModusException fault
                ? fault.diagnostics().get(0).message()
                : Text.reason((IOException) cause);
        return new ModusException(
                Diagnostic.error(null, "cannot tell what " + what + " needs: " + reason)
                        .withNote("nothing was removed")
                        .withHelp(help),
                cause);
    }
}
