package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.TlsFiles;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.StandardConstants;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The client side of TLS: which servers to trust, and which certificate to present. */
public final class Tls {
    /** Which servers are accepted. */
    public enum Trust {
        /** Servers signed by the given authority, or by the JDK's authorities if none is given. */
        AUTHORITY,
        /** Servers signed by the given authority or by one of the JDK's. */
        AUTHORITY_AND_JDK,
        /** Any server. The user turned verification off, or would accept plain HTTP anyway. */
        ANYONE
    }

    /** A client's certificate and its private key. */
    public record KeyPairFiles(Path certificate, Path key) {}

    static final Duration HANDSHAKE_TIMEOUT = Duration.ofSeconds(20);

    private final KeyManager[] identity;
    private final TrustManager[] trusted;
    private final @Nullable String serverName;
    private final Trust trust;

    public Tls(TlsFiles files, Trust trust) {
        this(
                Stream.ofNullable(files.authority()).toList(),
                files.certificate() == null || files.key() == null
                        ? List.of()
                        : List.of(new KeyPairFiles(files.certificate(), files.key())),
                files.serverName(),
                trust);
    }

    /** Of several client certificates, the server gets one that it accepts. */
    public Tls(List<Path> authorities, List<KeyPairFiles> clients, @Nullable String serverName, Trust trust) {
        this.serverName = serverName;
        this.trust = trust;
        try {
            identity = identity(clients);
            trusted = trustManagers(authorities, trust);
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("this JDK cannot set up TLS", e);
        }
    }

    /** Whether a failure is a connection that broke, as opposed to a peer or a certificate that was rejected. */
    public static boolean wasDropped(IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof EOFException || cause instanceof SocketException) {
                return true;
            }
        }
        return false;
    }

    /** Returns the message of a failure's first cause, which the JDK wraps in several that say less. */
    public static String reason(SSLException failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return String.valueOf(root.getMessage());
    }

    /** Whether the peer answered the handshake with something other than TLS. The JDK has no type for this. */
    public static boolean metPlainText(IOException failure) {
        return failure instanceof SSLException
                && String.valueOf(failure.getMessage()).matches("(?i).*unrecognized (ssl message|record version).*");
    }

    /**
     * Does the handshake over a connected socket, offering one application protocol. On failure the socket is closed.
     */
    public Socket secure(Socket plain, String host, int port, String protocol) throws IOException {
        return secure(plain, host, port, protocol, HANDSHAKE_TIMEOUT);
    }

    Socket secure(Socket plain, String host, int port, String protocol, Duration timeout) throws IOException {
        try {
            String name = serverName == null ? host : serverName;
            SSLSocket socket = (SSLSocket) newContext().getSocketFactory().createSocket(plain, name, port, true);
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm(trust == Trust.ANYONE ? null : "HTTPS");
            parameters.setApplicationProtocols(new String[] {protocol});
            if (!name.matches("[\\d.]+|.*:.*")) {
                // Left to itself, the JDK sends no name that lacks a dot or has an underscore.
                byte[] encoded = name.replaceFirst("\\.$", "").getBytes(UTF_8);
                parameters.setServerNames(List.of(new SNIServerName(StandardConstants.SNI_HOST_NAME, encoded) {}));
            }
            socket.setSSLParameters(parameters);
            socket.setSoTimeout((int) timeout.toMillis());
            socket.startHandshake();
            socket.setSoTimeout(0);
            return socket;
        } catch (IOException e) {
            plain.close();
            throw e;
        }
    }

    /**
     * Makes a new context for each connection. A shared context would resume sessions, which Docker's client never
     * does, and which some TLS proxies cannot handle.
     */
    private SSLContext newContext() throws SSLException {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity, trusted, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new SSLException(e);
        }
    }

    private static KeyManager[] identity(List<KeyPairFiles> clients) throws GeneralSecurityException, IOException {
        if (clients.isEmpty()) {
            return new KeyManager[0];
        }
        KeyStore store = emptyStore();
        for (KeyPairFiles client : clients) {
            List<Certificate> chain = Pem.certificates(client.certificate());
            store.setKeyEntry(
                    "client-" + store.size(),
                    Pem.privateKey(client.key(), chain.get(0).getPublicKey()),
                    new char[0],
                    chain.toArray(Certificate[]::new));
        }
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, new char[0]);
        return factory.getKeyManagers();
    }

    private static TrustManager[] trustManagers(List<Path> files, Trust trust)
            throws GeneralSecurityException, IOException {
        if (trust == Trust.ANYONE) {
            return new TrustManager[] {new Unverified()};
        } else if (files.isEmpty()) {
            return trusting(null);
        }
        List<Certificate> authorities = new ArrayList<>();
        files.forEach(file -> authorities.addAll(Pem.certificates(file)));
        if (trust == Trust.AUTHORITY_AND_JDK) {
            authorities.addAll(List.of(((X509TrustManager) trusting(null)[0]).getAcceptedIssuers()));
        }
        KeyStore store = emptyStore();
        for (Certificate certificate : authorities) {
            store.setCertificateEntry("authority-" + store.size(), certificate);
        }
        return trusting(store);
    }

    private static TrustManager[] trusting(@Nullable KeyStore authorities) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(authorities);
        return factory.getTrustManagers();
    }

    // It never leaves memory, so PKCS #12's slow key derivation would protect nothing.
    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    private static final class Unverified implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String type) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String type) {}

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
