package dev.modus.e2e;

import java.nio.file.Path;

/**
 * A private authority with a server's and a client's certificate. The client's files have the names that Docker expects,
 * and the keys are in the three forms that users have: SEC 1, PKCS #1 and PKCS #8.
 */
final class Certificates {
    /** Holds {@code ca.pem}, {@code cert.pem}, {@code key.pem}, and {@code NAME.pem} and {@code NAME.key} for the others. */
    static final Path DIR = Io.tempDir();

    static {
        Command.shell("""
                        curve() { openssl ecparam -name prime256v1 -genkey -out "$1"; }
                        issue() {
                          openssl req -new -key "$2" -subj "/CN=$1" |
                            openssl x509 -req -CA ca.pem -CAkey ca.key -set_serial "$RANDOM" -days 2 -out "$1.pem" \\
                              -extfile <(echo 'subjectAltName = IP:127.0.0.1, DNS:registry.test')
                        }
                        curve ca.key; curve key.pem; curve server.key
                        openssl req -x509 -new -key ca.key -subj /CN=authority -days 2 -out ca.pem
                        openssl genrsa -traditional -out rsa.key 2048
                        openssl pkcs8 -topk8 -nocrypt -in rsa.key -out pkcs8.key
                        openssl pkcs8 -topk8 -nocrypt -in rsa.key -outform DER -out rsa.der
                        issue cert key.pem; issue server server.key; issue rsa rsa.key
                        """).in(DIR).succeeds();
    }

    private Certificates() {}

    static Path file(String name) {
        return DIR.resolve(name);
    }
}
