package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.internal.step.GitRefs;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What one line of a {@link Lockfile} is about: a name whose content can move. It holds no credentials.
 *
 * @param name an image's complete reference, or an address without its login. A download's query string may hold a
 *     token, so a hash in braces stands for it.
 * @param ref a git branch or tag, or {@code HEAD}; empty for the other kinds
 */
public record LockKey(Kind kind, String name, String ref) implements Comparable<LockKey> {
    private static final Pattern WEB_LOGIN = Pattern.compile("(?i)^(https?://)[^/?#]*@");
    private static final Pattern PASSWORD = Pattern.compile("^(\\w+://[^/:@]*):[^/]*@");
    private static final Pattern HASHED_QUERY = Pattern.compile("[^?]*\\?\\{[0-9a-f]{32}}");

    /** The kinds of lines, in the order of the file. */
    public enum Kind {
        DOWNLOAD,
        GIT,
        IMAGE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The key of a base. It is empty if the base cannot move, such as an image that is written with its digest. */
    public static Optional<LockKey> of(Base base) {
        return Optional.ofNullable(
                switch (base.kind()) {
                    case FROM -> {
                        From from = (From) base;
                        yield from.isScratch() || from.reference().contains("@") ? null : image(from.reference());
                    }
                    case DOWNLOAD -> {
                        Download download = (Download) base;
                        yield download.checksum() == null ? download(download.url()) : null;
                    }
                    case GIT -> {
                        Git git = (Git) base;
                        yield GitRefs.isCommit(git.ref()) ? null : git(git.url(), git.ref());
                    }
                    case NAMED_CONTEXT, FOLDER -> null;
                });
    }

    static LockKey image(String reference) {
        return new LockKey(Kind.IMAGE, ImageReference.parse(reference).toString(), "");
    }

    static LockKey download(String url) {
        return new LockKey(Kind.DOWNLOAD, address(url), "");
    }

    static LockKey git(String url, String ref) {
        return new LockKey(Kind.GIT, address(url), ref.isEmpty() ? "HEAD" : ref);
    }

    private static String address(String url) {
        String open =
                PASSWORD.matcher(WEB_LOGIN.matcher(url).replaceFirst("$1")).replaceFirst("$1@");
        int query = open.indexOf('?');
        if (query >= 0 && !HASHED_QUERY.matcher(open).matches()) {
            open = open.substring(0, query) + "?{" + hash(open.substring(query + 1)) + "}";
        }
        return open.replace(" ", "%20");
    }

    private static String hash(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)), 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A base that fetches this name with no login. It is empty if a query string is hidden. */
    public Optional<Base> base() {
        if (HASHED_QUERY.matcher(name).matches()) {
            return Optional.empty();
        }
        return Optional.of(
                switch (kind) {
                    case DOWNLOAD -> new Download(name, null);
                    case GIT -> new Git(name, ref, false);
                    case IMAGE -> new From(name);
                });
    }

    /**
     * Whether a user means this key by a name. {@code alpine} means all its tags and {@code alpine:3.21} one. An address
     * means all its refs and query strings, and {@code ADDRESS#REF} one ref.
     */
    public boolean isNamed(String text) {
        return switch (kind) {
            case DOWNLOAD -> name.equals(address(text)) || name.startsWith(address(text) + "?");
            case GIT -> name.equals(address(text)) || shortName().equals(address(text));
            case IMAGE -> isImageNamed(text);
        };
    }

    private boolean isImageNamed(String text) {
        try {
            ImageReference given = ImageReference.parse(text);
            return text.endsWith(":" + given.tag())
                    ? name.equals(given.toString())
                    : given.digest() == null
                            && ImageReference.parse(name).name().equals(given.name());
        } catch (IllegalArgumentException noImage) {
            return false;
        }
    }

    /** The shortest name that means this key alone, such as {@code alpine:3.21}. */
    public String shortName() {
        return switch (kind) {
            case DOWNLOAD -> name;
            case GIT -> name + "#" + ref;
            case IMAGE -> {
                String brief = name.replaceFirst("^docker\\.io/(library/(?=[^/]*$))?", "");
                yield image(brief).equals(this) ? brief : name;
            }
        };
    }

    @Override
    public int compareTo(LockKey other) {
        return Text.compare(toString(), other.toString());
    }

    /** The start of the key's line in the file. */
    @Override
    public String toString() {
        return kind + " " + name + (ref.isEmpty() ? "" : " " + ref);
    }
}
