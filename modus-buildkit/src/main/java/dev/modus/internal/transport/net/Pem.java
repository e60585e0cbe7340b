package dev.modus.internal.transport.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads certificates and keys as OpenSSL and Go write them. Bouncy Castle could too, but would add nine megabytes. */
final class Pem {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END", Pattern.DOTALL);
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final byte[] VERSION_ZERO = {0x02, 1, 0};

    private Pem() {}

    static List<Certificate> certificates(Path file) {
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            List<Certificate> certificates = new ArrayList<>();
            for (MatchResult block : blocks(file, "CERTIFICATE")) {
                certificates.add(factory.generateCertificate(new ByteArrayInputStream(decode(block))));
            }
            return certificates;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw fault(file, "a certificate in it is damaged");
        }
    }

    /** Reads the private key that belongs to the given public key. */
    static PrivateKey privateKey(Path file, PublicKey publicHalf) {
        MatchResult block = blocks(file, "PRIVATE KEY").get(0);
        if (block.group().contains("ENCRYPTED")) {
            throw fault(file, "the key is encrypted, which Docker does not support either");
        }
        try {
            byte[] pkcs8 = block.group(1).equals("PRIVATE KEY")
                    ? decode(block)
                    : der(SEQUENCE, VERSION_ZERO, algorithmOf(publicHalf), der(OCTET_STRING, decode(block)));
            return KeyFactory.getInstance(publicHalf.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw fault(file, "it is not the " + publicHalf.getAlgorithm() + " key of the certificate");
        }
    }

    /**
     * Returns the algorithm identifier with which a public key starts. The JDK reads private keys only as PKCS #8, which
     * is this identifier followed by the key in its older format.
     */
    private static byte[] algorithmOf(PublicKey key) {
        byte[] encoded = key.getEncoded();
        int start = 2 + (encoded[1] < 0 ? encoded[1] & 0x7F : 0);
        return Arrays.copyOfRange(encoded, start, start + 2 + encoded[start + 1]);
    }

    private static byte[] der(int tag, byte[]... parts) {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(content::writeBytes);
        int size = content.size();
        ByteBuffer out = ByteBuffer.allocate(size + 4).put((byte) tag);
        if (size > 0xFF) {
            out.put((byte) 0x82).put((byte) (size >> 8));
        } else if (size > 0x7F) {
            out.put((byte) 0x81);
        }
        out.put((byte) size).put(content.toByteArray());
        return Arrays.copyOf(out.array(), out.position());
    }

    private static List<MatchResult> blocks(Path file, String kind) {
        try {
            List<MatchResult> blocks = BLOCK.matcher(Files.readString(file, ISO_8859_1))
                    .results()
                    .filter(block -> block.group(1).endsWith(kind))
                    .toList();
            if (blocks.isEmpty()) {
                throw fault(file, "it holds no " + kind + " in PEM form");
            }
            return blocks;
        } catch (IOException e) {
            throw fault(file, Text.reason(e));
        }
    }

    private static byte[] decode(MatchResult block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }

    private static ModusException fault(Path file, String reason) {
        return new ModusException(Diagnostic.error(null, "cannot use " + file + " for TLS: " + reason));
    }
}
