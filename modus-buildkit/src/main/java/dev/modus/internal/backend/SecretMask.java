package dev.modus.internal.backend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.modus.build.Secret;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds secrets in a line of output. A secret of several lines is looked for line by line, so it is found however it is
 * indented, joined or cut. Strings here hold one byte in each character, since a secret need not be text.
 */
final class SecretMask {
    // Shorter lines are hidden only when they stand alone. Otherwise the "{" of a JSON key would hide every brace.
    private static final int SHORTEST_PART = 4;

    private final Set<String> anywhere = new HashSet<>();
    private final Set<String> wholeLines = new HashSet<>();

    SecretMask(Collection<Secret> secrets) {
        for (Secret secret : secrets) {
            List<String> lines = new String(secret.reveal(), ISO_8859_1)
                    .lines()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty())
                    .toList();
            for (String line : lines) {
                (lines.size() == 1 || line.length() >= SHORTEST_PART ? anywhere : wholeLines).add(line);
            }
        }
    }

    /** The length of the longest text that is looked for. */
    int longestPart() {
        return anywhere.stream().mapToInt(String::length).max().orElse(0);
    }

    /** How many bytes at the end of a line are the start of a secret, which a gap in the output may have cut off. */
    int startOfSecretAtEnd(String line) {
        int longest = 0;
        for (String part : anywhere) {
            for (int length = Math.min(part.length(), line.length());
                    length >= SHORTEST_PART && length > longest;
                    length--) {
                longest = line.regionMatches(line.length() - length, part, 0, length) ? length : longest;
            }
        }
        return longest;
    }

    /** How many bytes at the start of a text are the end of a secret. */
    int endOfSecretAtStart(String text) {
        int longest = 0;
        for (String part : anywhere) {
            for (int length = Math.min(part.length(), text.length());
                    length >= SHORTEST_PART && length > longest;
                    length--) {
                longest = text.regionMatches(0, part, part.length() - length, length) ? length : longest;
            }
        }
        return longest;
    }

    /** The positions of the line that belong to a secret. */
    BitSet find(String line) {
        BitSet hidden = new BitSet();
        if (wholeLines.contains(line.strip())) {
            hidden.set(0, line.length());
        }
        for (String part : anywhere) {
            for (int at = line.indexOf(part); at >= 0; at = line.indexOf(part, at + 1)) {
                hidden.set(at, at + part.length());
            }
        }
        return hidden;
    }
}
