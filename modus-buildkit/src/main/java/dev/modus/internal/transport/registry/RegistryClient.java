package dev.modus.internal.transport.registry;

import dev.modus.internal.image.oci.BlobSource;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.Manifest;
import dev.modus.internal.image.oci.MediaTypes;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.transport.net.CountingStream;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.WebClient;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Pulls from and pushes to registries, from many threads at once. Every digest is checked. An interrupt ends a call with
 * a {@link ModusException}, and leaves the thread's flag set.
 */
public final class RegistryClient implements AutoCloseable {
    private static final int LARGEST_MANIFEST = 8 << 20;
    private static final int DEEPEST_INDEX = 4;
    private static final byte[] GZIP_MAGIC = {0x1f, (byte) 0x8b};

    private final RegistrySettings settings;
    private final Credentials credentials;
    private final Map<String, String> environment;
    private final Duration timeout;
    private final Map<String, Redirects> clients = new ConcurrentHashMap<>();
    private final Map<RegistryAddress, Registry> registries = new ConcurrentHashMap<>();
    private final Map<String, BlobUploads> uploads = new ConcurrentHashMap<>();

    private final boolean usesMirror;

    public RegistryClient(Map<String, String> environment) {
        this(environment, true);
    }

    /** A client that reads every image from its own registry, which is where a push goes. */
    public static RegistryClient withoutMirror(Map<String, String> environment) {
        return new RegistryClient(environment, false);
    }

    private RegistryClient(Map<String, String> environment, boolean usesMirror) {
        this.usesMirror = usesMirror;
        settings = new RegistrySettings(environment);
        credentials = Credentials.of(environment);
        this.environment = environment;
        timeout = settings.timeout();
    }

    /** The manifest for a platform, and the digest of the index or manifest that the name stands for. */
    public record Resolved(Digest digest, Manifest manifest) {}

    /** Looks an image up. A name that stands for one manifest gives that, whatever its platform. */
    public Manifest resolve(ImageReference image, Platform platform) {
        return resolveWithDigest(image, platform).manifest();
    }

    /** As {@link #resolve}, and also tells what the name stood for. */
    public Resolved resolveWithDigest(ImageReference image, Platform platform) {
        Digest wanted = image.digest() == null ? null : Digest.parse(image.digest());
        Digest top = wanted;
        for (int depth = 0; depth < DEEPEST_INDEX; depth++) {
            byte[] bytes = document(image, wanted);
            top = top == null ? Digest.of(bytes) : top;
            String type = MediaTypes.of(Json.parse(bytes, "the manifest of " + image));
            if (!MediaTypes.isIndex(type)) {
                return new Resolved(top, Manifest.parse(bytes, image.toString()));
            }
            Index index = Index.parse(bytes, "the index of " + image);
            wanted = index.select(platform)
                    .orElseThrow(() ->
                            new ModusException(Diagnostic.error(null, image + " has no image for " + platform)
                                    .withNote("its platforms: " + String.join(", ", index.platforms()))))
                    .digest();
        }
        throw new ModusException(Diagnostic.error(null, "the indexes of " + image + " nest too deeply"));
    }

    /** The digest that a name stands for now. For an image with several platforms, it is that of the index. */
    public Digest digest(ImageReference image) {
        byte[] bytes = document(image, image.digest() == null ? null : Digest.parse(image.digest()));
        if (!MediaTypes.isIndex(MediaTypes.of(Json.parse(bytes, "the manifest of " + image)))) {
            // This refuses what is no image.
            Manifest.parse(bytes, image.toString());
        }
        return Digest.of(bytes);
    }

    /**
     * Returns the manifest or index that a tag names, or empty if the registry says that there is none.
     *
     * @param toPush whether to ask for the right to push too
     */
    public Optional<byte[]> find(ImageReference image, boolean toPush) {
        RegistryAddress source = sourceOf(image);
        Registry registry = registry(source);
        String repository = source.repository(image);
        Rights rights = toPush ? Rights.push(repository) : Rights.pull(repository);
        return registry.attempt("look up " + image, repository, () -> {
            try (HttpResponse response = registry.requireSuccess(documentRequest(image, null), rights)) {
                return Optional.of(document(response, null));
            } catch (RegistryError e) {
                if (e.status() == 404) {
                    return Optional.empty();
                }
                throw e;
            }
        });
    }

    /** Returns the checked content of a manifest, an index or a config of an image. */
    public byte[] read(ImageReference image, Descriptor blob) {
        if (MediaTypes.DOCUMENTS.contains(blob.mediaType())) {
            return document(image, blob.digest());
        }
        return pull("read a blob of " + image, image, blobRequest(image, blob), response -> {
            byte[] bytes = content(response, blob).readNBytes(LARGEST_MANIFEST);
            verify("the content of", bytes, blob.digest());
            return bytes;
        });
    }

    /** Downloads a blob of an image into a layout, unless it is there. */
    public void fetch(ImageReference image, Descriptor blob, OciLayout into, LongConsumer bytesSoFar) {
        if (!into.has(blob)) {
            pull("fetch a blob of " + image + " into " + into.root(), image, blobRequest(image, blob), response -> {
                into.put(blob, new CountingStream(content(response, blob), bytesSoFar));
                return blob;
            });
        }
    }

    /**
     * Makes sure that a repository has a blob. The source is read only if the registry can neither find nor mount it.
     */
    public void pushBlob(ImageReference image, Descriptor blob, BlobSource source, LongConsumer bytesSoFar)
            throws InterruptedException {
        String origin = source.origin(blob)
                .filter(base -> sourceOf(base).name().equals(image.registry()))
                .map(base -> sourceOf(base).repository(base))
                .orElse(null);
        uploads.computeIfAbsent(image.registry(), name -> new BlobUploads(registry(RegistryAddress.of(name))))
                .push(image, blob, source, origin, bytesSoFar);
    }

    /**
     * Stores a manifest or an index, all of whose content the repository has.
     *
     * @param name a tag, or the document's digest
     */
    public void pushDocument(ImageReference image, String name, String mediaType, byte[] document) {
        Registry registry = registry(RegistryAddress.of(image.registry()));
        HttpRequest request = HttpRequest.of("PUT", "/v2/" + image.repository() + "/manifests/" + name)
                .body(mediaType, document);
        registry.attempt("push " + image, image.repository(), () -> {
            try (HttpResponse response = registry.requireSuccess(request, Rights.push(image.repository()))) {
                verify("the manifest", document, statedDigest(response));
                return response.status();
            }
        });
    }

    private byte[] document(ImageReference image, @Nullable Digest digest) {
        return pull("pull " + image, image, documentRequest(image, digest), response -> document(response, digest));
    }

    private interface ResponseReader<T> {
        T read(HttpResponse response) throws IOException;
    }

    /** Sends a request to an image's source and reads the response. Both are repeated after a passing fault. */
    private <T> T pull(String purpose, ImageReference image, HttpRequest request, ResponseReader<T> reader) {
        RegistryAddress source = sourceOf(image);
        Registry registry = registry(source);
        String repository = source.repository(image);
        return registry.attempt(purpose, repository, () -> {
            try (HttpResponse response = registry.requireSuccess(request, Rights.pull(repository))) {
                return reader.read(response);
            }
        });
    }

    private static byte[] document(HttpResponse response, @Nullable Digest expected) throws IOException {
        byte[] bytes = response.bytes(LARGEST_MANIFEST);
        // A schema 1 digest leaves the signature out and would not match. The parser refuses it more clearly.
        if (!String.valueOf(response.header("Content-Type")).contains("prettyjws")) {
            verify("the manifest", bytes, statedDigest(response));
        }
        verify("the manifest", bytes, expected);
        return bytes;
    }

    private HttpRequest documentRequest(ImageReference image, @Nullable Digest digest) {
        return get(image, "/manifests/" + (digest == null ? image.tag() : digest))
                .header("Accept", String.join(", ", MediaTypes.DOCUMENTS));
    }

    private HttpRequest blobRequest(ImageReference image, Descriptor blob) {
        return get(image, "/blobs/" + blob.digest());
    }

    private HttpRequest get(ImageReference image, String path) {
        RegistryAddress source = sourceOf(image);
        return HttpRequest.of("GET", source.root() + source.repository(image) + path);
    }

    private RegistryAddress sourceOf(ImageReference image) {
        return usesMirror ? settings.sourceOf(image) : RegistryAddress.of(image.registry());
    }

    private static @Nullable Digest statedDigest(HttpResponse response) {
        String stated = String.valueOf(response.header("Docker-Content-Digest"));
        return stated.matches("sha256:[0-9a-f]{64}|sha512:[0-9a-f]{128}") ? Digest.parse(stated) : null;
    }

    private static void verify(String what, byte[] document, @Nullable Digest expected) throws IOException {
        if (expected != null && !expected.rehash(document).equals(expected)) {
            throw new ProtocolException(what + " " + expected + " has the wrong digest, " + expected.rehash(document));
        }
    }

    /** Undoes a server's compression of a blob. Object stores also call a gzip layer compressed that they send as it is. */
    private static InputStream content(HttpResponse response, Descriptor blob) throws IOException {
        if (!response.isGzipped()) {
            return response.body();
        }
        InputStream body = new BufferedInputStream(response.body());
        body.mark(LARGEST_MANIFEST);
        boolean unpack;
        try {
            byte[] start = new GZIPInputStream(body).readNBytes(2);
            unpack = !blob.mediaType().endsWith("gzip") || Arrays.equals(start, GZIP_MAGIC);
        } catch (ZipException e) {
            unpack = false;
        }
        body.reset();
        return unpack ? new GZIPInputStream(body) : body;
    }

    private Registry registry(RegistryAddress address) {
        return registries.computeIfAbsent(address, unused -> new Registry(address, this::client, credentials));
    }

    /** Each registry has its own connections, because its trust settings also apply to the hosts that it names. */
    private Redirects client(String registry) {
        return clients.computeIfAbsent(
                registry,
                unused -> new Redirects(
                        new WebClient(environment, timeout, origin -> settings.tlsFor(origin, registry)),
                        settings,
                        registry));
    }

    /** Closes the connections that were kept. */
    @Override
    public void close() {
        clients.values().forEach(client -> client.web().close());
    }
}
