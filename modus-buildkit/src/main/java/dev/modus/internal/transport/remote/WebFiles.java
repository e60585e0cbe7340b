package dev.modus.internal.transport.remote;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.files.layer.Compression;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.transport.net.CountingStream;
import dev.modus.internal.transport.net.HttpRefusal;
import dev.modus.internal.transport.net.HttpRequest;
import dev.modus.internal.transport.net.HttpResponse;
import dev.modus.internal.transport.net.Origin;
import dev.modus.internal.transport.net.Retries;
import dev.modus.internal.transport.net.Tls;
import dev.modus.internal.transport.net.Urls;
import dev.modus.internal.transport.net.WebClient;
import dev.modus.internal.transport.registry.RegistrySettings;
import dev.modus.internal.util.Text;
import dev.modus.plan.Download;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Gets files over HTTP, with the proxies, the retries and the time-out of pulls. Certificates are always verified. */
final class WebFiles {
    private static final int MAX_REDIRECTS = 10;

    /**
     * What a server said of a file.
     *
     * @param digest null if the file still has the entity tag that was asked about, and so was not sent
     * @param modified the start of 1970 if the server did not say, as in BuildKit
     */
    record Received(
            @Nullable Digest digest,
            Instant modified,
            @Nullable String entityTag) {}

    private final Map<String, String> environment;

    WebFiles(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Streams a download into a file, and hashes it as its checksum does. The checksum is left to the caller. */
    Received get(Download download, @Nullable String entityTag, Path file, Downloads.Meter meter) {
        Retries retries = new Retries();
        try (WebClient web = new WebClient(environment, new RegistrySettings(environment).timeout(), this::tls)) {
            return retries.run(() -> {
                try (HttpResponse response = follow(web, download.url(), entityTag)) {
                    if (response.status() == 304 && entityTag != null) {
                        return new Received(null, modified(response), entityTag);
                    }
                    return new Received(
                            save(response, download, file, meter), modified(response), response.header("ETag"));
                }
            });
        } catch (IOException e) {
            String tries = retries.attempts() > 1 ? ", after " + retries.attempts() + " attempts" : "";
            throw new ModusException(
                    Diagnostic.error(null, "cannot download " + download.args().get(0) + tries + ": " + reason(e)));
        }
    }

    private static HttpResponse follow(WebClient web, String url, @Nullable String entityTag) throws IOException {
        UrlLogin login = UrlLogin.of(url);
        // Urls takes each character for one byte, as it is in a header.
        String next = new String(login.url().getBytes(UTF_8), ISO_8859_1);
        Origin home = Urls.origin(next);
        for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
            Origin origin = Urls.origin(next);
            HttpRequest request = HttpRequest.of("GET", Urls.target(next));
            if (login.isGiven() && origin.equals(home)) {
                request = request.header("Authorization", WebClient.basic(login.user() + ":" + login.password()));
            }
            HttpResponse response =
                    web.send(origin, entityTag == null ? request : request.header("If-None-Match", entityTag));
            if (response.isSuccess() || (response.status() == 304 && entityTag != null)) {
                return response;
            }
            response.close();
            String location = response.header("Location");
            if (location == null || !response.isRedirect()) {
                throw new HttpRefusal(origin.authority() + " answered " + response, response);
            }
            next = Urls.resolve(origin + request.target(), location);
        }
        throw new ProtocolException(home + " redirects more than " + MAX_REDIRECTS + " times");
    }

    private static Digest save(HttpResponse response, Download download, Path file, Downloads.Meter meter)
            throws IOException {
        String length = String.valueOf(response.header("Content-Length"));
        long total = length.matches("\\d{1,18}") ? Long.parseLong(length) : 0;
        MessageDigest hasher = download.checksum() == null
                ? Digest.sha256()
                : Digest.parse(download.checksum()).hasher();
        InputStream body = new CountingStream(response.body(), bytes -> meter.transferred(bytes, total));
        // BuildKit, too, stores what is inside a content encoding.
        try (InputStream content = response.isGzipped() ? Compression.inflate(body) : body;
                OutputStream out = new DigestOutputStream(Files.newOutputStream(file), hasher)) {
            content.transferTo(out);
        }
        return Digest.of(hasher);
    }

    private static Instant modified(HttpResponse response) {
        try {
            return DateTimeFormatter.RFC_1123_DATE_TIME.parse(
                    String.valueOf(response.header("Last-Modified")), Instant::from);
        } catch (DateTimeParseException e) {
            return Instant.EPOCH;
        }
    }

    private Tls tls(Origin unused) {
        String bundle = environment.getOrDefault("SSL_CERT_FILE", "");
        return new Tls(
                bundle.isEmpty() ? List.of() : List.of(Path.of(bundle)), List.of(), null, Tls.Trust.AUTHORITY_AND_JDK);
    }

    private static String reason(IOException fault) {
        if (fault instanceof SSLException failure) {
            return "TLS failed: " + Tls.reason(failure) + "; SSL_CERT_FILE can name a private authority";
        }
        return Text.reason(fault);
    }
}
