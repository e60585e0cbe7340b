package dev.modus.internal.transport.net;

import dev.modus.build.TlsFiles;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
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

    private static final int HANDSHAKE_TIMEOUT_MILLIS = 20_000;

    private final KeyManager[] identity;
    private final TrustManager[] trusted;
    private final TlsFiles files;
    private final Trust trust;

    public Tls(TlsFiles files, Trust trust) {
        this.files = files;
        this.trust = trust;
        try {
            identity = identity(files);
            trusted = trustManagers(files.authority(), trust);
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("this JDK cannot set up TLS", e);
        }
    }

    /**
     * Does the handshake over a connected socket, offering one application protocol. On failure the socket is closed.
     */
    public Socket secure(Socket plain, String host, int port, String protocol) throws IOException {
        try {
            String name = files.serverName() == null ? host : files.serverName();
            SSLSocket socket = (SSLSocket) newContext().getSocketFactory().createSocket(plain, name, port, true);
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm(trust == Trust.ANYONE ? null : "HTTPS");
            parameters.setApplicationProtocols(new String[] {protocol});
            socket.setSSLParameters(parameters);
            socket.setSoTimeout(HANDSHAKE_TIMEOUT_MILLIS);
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

    private static KeyManager[] identity(TlsFiles files) throws GeneralSecurityException, IOException {
        if (files.certificate() == null || files.key() == null) {
            return new KeyManager[0];
        }
        List<Certificate> chain = Pem.certificates(files.certificate());
        KeyStore store = emptyStore();
        store.setKeyEntry(
                "client",
                Pem.privateKey(files.key(), chain.get(0).getPublicKey()),
                new char[0],
                chain.toArray(Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, new char[0]);
        return factory.getKeyManagers();
    }

    private static TrustManager[] trustManagers(@Nullable Path authority, Trust trust)
            throws GeneralSecurityException, IOException {
        if (trust == Trust.ANYONE) {
            return new TrustManager[] {new Unverified()};
        } else if (authority == null) {
            return trusting(null);
        }
        List<Certificate> authorities = new ArrayList<>(Pem.certificates(authority));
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
