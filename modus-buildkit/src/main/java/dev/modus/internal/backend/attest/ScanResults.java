package dev.modus.internal.backend.attest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.files.layer.FlatImage;
import dev.modus.internal.files.tree.ByteText;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.oci.Attestation;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads what an SBOM scanner wrote. Each file is an in-toto statement whose predicate is an SPDX document. */
final class ScanResults {
    /** BuildKit's limit for one file. */
    private static final int LARGEST_MIB = 40;

    private ScanResults() {}

    /**
     * Returns the attestations of a scan. The one named {@code sbom} comes first, since tools take that for the image's.
     *
     * @throws IOException if the scanner did not keep to the protocol
     */
    static List<Attestation> read(StoredManifest scan, Path tempDirectory) throws IOException {
        try (FlatImage image = new FlatImage(scan.manifest().layers(), scan.blobs(), tempDirectory)) {
            List<FileEntry> files = new ArrayList<>(image.read().children("/", name -> true));
            if (files.isEmpty()) {
                throw new IOException("the scanner wrote nothing to $BUILDKIT_SCAN_DESTINATION");
            }
            files.sort(Comparator.comparing((FileEntry file) -> !file.name().startsWith("sbom."))
                    .thenComparing(FileEntry::name));
            List<Attestation> attestations = new ArrayList<>();
            for (FileEntry file : files) {
                attestations.add(attestation(file));
            }
            return attestations;
        }
    }

    private static Attestation attestation(FileEntry file) throws IOException {
        String what = "the scanner's " + ByteText.quote(file.name());
        if (file.type() != FileEntry.Type.FILE) {
            throw new IOException(what + " is no regular file");
        } else if (file.content().size() > LARGEST_MIB << 20) {
            throw new IOException(what + " is larger than " + LARGEST_MIB + " MiB");
        }
        JsonNode statement;
        try (InputStream content = file.content().open()) {
            statement = Json.parseObject(content.readAllBytes(), what);
        } catch (ModusException e) {
            throw new IOException(e.diagnostics().get(0).message(), e);
        }
        if (!statement.path("predicateType").asText().equals(Attestation.SPDX)
                || !statement.path("predicate").isObject()) {
            throw new IOException(what + " is no in-toto statement with a predicate of the type " + Attestation.SPDX);
        }
        List<JsonNode> subjects = new ArrayList<>();
        statement.path("subject").forEach(subjects::add);
        return new Attestation(Attestation.SPDX, statement.path("predicate"), subjects);
    }
}
