package dev.modus.internal.image.oci;

import dev.modus.internal.util.Text;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Somewhere to read blobs from. Many threads may use one at once. */
public interface BlobSource {
    /** A file that holds the blob. This may fetch it, so ask only when the content is needed. */
    Path file(Descriptor blob);

    /** An image in a registry that is known to hold the blob, so that a push can mount it from there. */
    default Optional<ImageReference> origin(Descriptor blob) {
        return Optional.empty();
    }

    /** The content, which fails at its end unless it matches the descriptor. */
    default InputStream open(Descriptor blob) throws IOException {
        return new VerifyingStream(Files.newInputStream(file(blob)), blob);
    }

    /** The checked content of a small blob: a manifest or a config. */
    default byte[] read(Descriptor blob) {
        try (InputStream in = open(blob)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + file(blob) + ": " + Text.reason(e)), e);
        }
    }
}
