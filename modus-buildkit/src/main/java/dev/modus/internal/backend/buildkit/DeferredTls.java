package dev.modus.internal.backend.buildkit;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;

/**
 * A default TLS context that creates the real one on first use. Creating it parses every certificate that the JDK
 * trusts, and gRPC asks for it even on a plaintext connection, only to learn its provider.
 */
final class DeferredTls extends SSLContextSpi {
    private DeferredTls() {}

    /** Installs this as the process's default context. Its provider is empty, so gRPC assumes a JDK without ALPN. */
    static void install() {
        SSLContext.setDefault(new SSLContext(new DeferredTls(), new EmptyProvider(), "Default") {});
    }

    private static SSLContext real() {
        try {
            return SSLContext.getInstance("Default");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java cannot set up TLS", e);
        }
    }

    @Override
    protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random) {
        throw new IllegalStateException("the default context needs no setting up");
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
        return real().getSocketFactory();
    }

    @Override
    protected SSLServerSocketFactory engineGetServerSocketFactory() {
        return real().getServerSocketFactory();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
        return real().createSSLEngine();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(String host, int port) {
        return real().createSSLEngine(host, port);
    }

    @Override
    protected SSLSessionContext engineGetServerSessionContext() {
        return real().getServerSessionContext();
    }

    @Override
    protected SSLSessionContext engineGetClientSessionContext() {
        return real().getClientSessionContext();
    }

    private static final class EmptyProvider extends Provider {
        private static final long serialVersionUID = 1L;

        EmptyProvider() {
            super("deferred", "1", "stands for the default provider until it is needed");
        }
    }
}
