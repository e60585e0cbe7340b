package dev.modus.internal.transport.registry;

import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.transport.net.CountingStream;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.plan.ImageReference;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Gets blobs into one registry, sending each at most once however many images and repositories need it. */
final class BlobUploads {
    /** The repositories that are known to have one blob. */
    private static final class Holders {
        final ReentrantLock lock = new ReentrantLock();
        final List<String> repositories = new ArrayList<>();
    }

    private final Registry registry;
    private final Map<String, Holders> holders = new ConcurrentHashMap<>();

    BlobUploads(Registry registry) {
        this.registry = registry;
    }

    /** {@code origin} is a repository of this registry that had the blob before this build. */
    void push(ImageReference image, Descriptor blob, BlobSource source, @Nullable String origin, LongConsumer sent)
            throws InterruptedException {
        Holders known = holders.computeIfAbsent(blob.digest().toString(), unused -> new Holders());
        known.lock.lockInterruptibly();
        try {
            if (!known.repositories.contains(image.repository())) {
                String donor = known.repositories.isEmpty() ? origin : known.repositories.get(0);
                registry.attempt(
                        "push " + image,
                        image.repository(),
                        () -> exists(image, blob) || send(image, blob, source, donor, sent));
                known.repositories.add(image.repository());
            }
        } finally {
            known.lock.unlock();
        }
    }

    private boolean exists(ImageReference image, Descriptor blob) throws IOException {
        HttpRequest request = HttpRequest.of("HEAD", "/v2/" + image.repository() + "/blobs/" + blob.digest());
        Redirects.Answer answer = registry.send(request, Rights.push(image.repository()));
        try (HttpResponse response = answer.response()) {
            if (response.status() == 429 || response.status() >= 500) {
                throw registry.refusal(answer);
            }
            // A response to HEAD has no body to explain a refusal, so we let the upload report it.
            return response.isSuccess();
        }
    }

    private boolean send(
            ImageReference image, Descriptor blob, BlobSource source, @Nullable String donor, LongConsumer sent)
            throws IOException {
        String location = open(image, blob, donor);
        if (location != null) {
            // A blob that must be fetched is fetched first, so that the upload does not wait for it.
            source.file(blob);
            HttpRequest request = HttpRequest.of("PUT", location)
                    .query("digest", blob.digest().toString())
                    .body("application/octet-stream", blob.size(), out -> {
                        try (InputStream in = source.open(blob)) {
                            new CountingStream(in, sent).transferTo(out);
                        }
                    });
            registry.requireSuccess(request, Rights.push(image.repository())).close();
        }
        return true;
    }

    /** Starts an upload and gives its URL, or null if the blob could be mounted from the donor. */
    private @Nullable String open(ImageReference image, Descriptor blob, @Nullable String donor) throws IOException {
        HttpRequest start = HttpRequest.of("POST", "/v2/" + image.repository() + "/blobs/uploads/");
        if (donor != null) {
            try {
                return location(registry.send(
                        start.query("mount", blob.digest().toString()).query("from", donor),
                        Rights.push(image.repository()).andPull(donor)));
            } catch (RegistryError e) {
                // Some registries refuse a mount where they should offer an upload in its place.
                if (e.isPassing()) {
                    throw e;
                }
            }
        }
        return location(registry.send(start, Rights.push(image.repository())));
    }

    private @Nullable String location(Redirects.Answer answer) throws IOException {
        try (HttpResponse response = answer.response()) {
            if (!response.isSuccess()) {
                throw registry.refusal(answer);
            }
            return response.status() == 201 ? null : answer.location();
        }
    }
}
