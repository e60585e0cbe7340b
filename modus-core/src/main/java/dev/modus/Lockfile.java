package dev.modus;

import dev.modus.internal.source.TextDecoder;
import dev.modus.internal.step.BaseRewriter;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import dev.modus.source.Span;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The digests and commits that a {@code Modusfile.lock} pins names to. It is immutable, and reaches no network.
 *
 * <pre>{@code
 * Plan plan = program.query("app(X)").plan();
 * Plan pinned = Lockfile.load(Path.of("Modusfile.lock")).apply(plan);
 * }</pre>
 */
public final class Lockfile {
    /** Stands in the place of a pin for a name that is meant to move, such as an image that is in no registry. */
    public static final String UNPINNED = "unpinned";

    static final String VERSION = "1";

    private static final int MAX_BYTES = 64 << 20;

    /** One line, with the comments above it. It has no place until it has been written and read again. */
    record Entry(String pin, @Nullable Span place, List<String> comments) {}

    private final String name;
    private final List<String> heading;
    private final NavigableMap<LockKey, Entry> entries;
    private final List<String> lastComments;

    Lockfile(String name, List<String> heading, NavigableMap<LockKey, Entry> entries, List<String> lastComments) {
        this.name = name;
        this.heading = List.copyOf(heading);
        this.entries = entries;
        this.lastComments = List.copyOf(lastComments);
    }

    /** A lock that pins nothing. Messages call it {@code name}. */
    public static Lockfile empty(String name) {
        return new Lockfile(
                name, List.of("# Written by `modus lock`. Commit it with the Modusfile."), new TreeMap<>(), List.of());
    }

    /** Where the lock of a Modusfile is: beside it, with {@code .lock} after its name. */
    public static Path pathFor(Path modusfile) {
        return modusfile.resolveSibling(modusfile.getFileName() + ".lock");
    }

    /** Reads a lock file if there is one. A link to nowhere is a fault, and not the absence of a lock. */
    public static Optional<Lockfile> loadIfExists(Path file) {
        return Files.notExists(file, LinkOption.NOFOLLOW_LINKS) ? Optional.empty() : Optional.of(load(file));
    }

    /**
     * Reads a lock file.
     *
     * @throws ModusException if it is missing, damaged or of a later version
     */
    public static Lockfile load(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            return read(file.toString(), content);
        } catch (IOException e) {
            throw new ModusException(Diagnostic.error(null, "cannot read " + file + ": " + Text.reason(e)), e);
        }
    }

    /** As {@link #load}, from a stream that the caller closes. Messages call it {@code name}. */
    public static Lockfile read(String name, InputStream content) throws IOException {
        byte[] bytes = content.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException("it is too large to be a lock file");
        }
        return new LockfileParser(TextDecoder.decode(name, bytes, notice -> {})).parse();
    }

    /** The name that messages show, usually a path. */
    public String name() {
        return name;
    }

    /** The digest or the commit of each name, or {@link #UNPINNED}. The map is a copy. */
    public NavigableMap<LockKey, String> pins() {
        NavigableMap<LockKey, String> pins = new TreeMap<>();
        entries.forEach((key, entry) -> pins.put(key, entry.pin()));
        return pins;
    }

    /** A copy with these pins added or replaced. */
    public Lockfile with(Map<LockKey, String> pins) {
        NavigableMap<LockKey, Entry> changed = new TreeMap<>(entries);
        pins.forEach((key, pin) -> {
            if (!pin.equals(UNPINNED) && !LockfileParser.isPin(key, pin)) {
                throw new IllegalArgumentException(Text.quote(pin) + " cannot pin " + key);
            }
            Entry old = entries.get(key);
            changed.put(key, new Entry(pin, null, old == null ? List.of() : old.comments()));
        });
        return new Lockfile(name, heading, changed, lastComments);
    }

    /** A copy without these names. */
    public Lockfile without(Collection<LockKey> keys) {
        NavigableMap<LockKey, Entry> changed = new TreeMap<>(entries);
        keys.forEach(changed::remove);
        return new Lockfile(name, heading, changed, lastComments);
    }

    /**
     * The plan with its pins written in: an image becomes {@code name:tag@digest}, a git ref its commit, and a download
     * gets its checksum. What the lock does not list stays as it is; see {@link #missing}.
     */
    public Plan apply(Plan plan) {
        return BaseRewriter.rewrite(plan, this::apply);
    }

    /** The reference with its pin written in. Use it for the image of a named context, which is in no plan. */
    public String apply(String imageReference) {
        return ((From) apply(new From(imageReference))).reference();
    }

    private Base apply(Base base) {
        Entry entry = LockKey.of(base).map(entries::get).orElse(null);
        if (entry == null || entry.pin().equals(UNPINNED)) {
            return base;
        }
        return switch (base.kind()) {
            case FROM -> {
                From from = (From) base;
                String written = from.reference();
                String tagged = written.lastIndexOf(':') > written.lastIndexOf('/') ? written : written + ":latest";
                yield new From(
                        tagged + "@" + entry.pin(), from.platform(), from.onBuildPlatform(), from.inDockerfile());
            }
            case DOWNLOAD -> new Download(((Download) base).url(), entry.pin());
            case GIT -> new Git(((Git) base).url(), entry.pin(), ((Git) base).keepGitDir());
            case NAMED_CONTEXT, FOLDER -> base;
        };
    }

    /** The steps of a plan whose bases can move and have no line in this lock. */
    public List<Step> missing(Plan plan) {
        return BaseRewriter.allSteps(plan).stream()
                .filter(step -> step.action() instanceof Base base && lacks(base))
                .toList();
    }

    private boolean lacks(Base base) {
        return LockKey.of(base).filter(key -> !entries.containsKey(key)).isPresent();
    }

    /** The line that pins a name, if this lock was read from a file. */
    public Optional<Span> place(LockKey key) {
        return Optional.ofNullable(entries.get(key)).map(Entry::place);
    }

    /** The name whose pin a base of an {@linkplain #apply(Plan) applied} plan holds, if any. */
    public Optional<LockKey> keyOfPinned(Base pinned) {
        return entries.keySet().stream()
                .filter(key -> unpinnedAs(key, pinned)
                        .filter(base -> LockKey.of(base).equals(Optional.of(key)))
                        .filter(base -> apply(base).equals(pinned) && !base.equals(pinned))
                        .isPresent())
                .findFirst();
    }

    /** The base as it was written, supposing that the key's line pinned it. */
    private static Optional<Base> unpinnedAs(LockKey key, Base pinned) {
        return Optional.ofNullable(
                switch (pinned.kind()) {
                    case FROM -> {
                        From from = (From) pinned;
                        String tagged = from.reference().replaceFirst("@.*", "");
                        yield new From(tagged, from.platform(), from.onBuildPlatform(), from.inDockerfile());
                    }
                    case DOWNLOAD -> new Download(((Download) pinned).url(), null);
                    case GIT -> new Git(((Git) pinned).url(), key.ref(), ((Git) pinned).keepGitDir());
                    case NAMED_CONTEXT, FOLDER -> null;
                });
    }

    /** The text of the file. Empty lines part the pins, because git cannot merge changes to lines that touch. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        heading.forEach(comment -> text.append(comment).append('\n'));
        text.append("version " + VERSION + "\n\n");
        entries.forEach((key, entry) -> {
            entry.comments().forEach(comment -> text.append(comment).append('\n'));
            text.append(key).append(' ').append(entry.pin()).append("\n\n");
        });
        lastComments.forEach(comment -> text.append(comment).append('\n'));
        return text.append("end\n").toString();
    }
}
