package dev.modus.internal.fingerprint;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.plan.Copy;
import dev.modus.plan.Folder;
import dev.modus.plan.Mount;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Run;
import dev.modus.plan.Step;
import dev.modus.source.ModusException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Finds and hashes the files that steps read from the context, its folders and the named contexts. It sees one state of
 * each file, so a later look needs a new one. Closing it keeps the digests for the next.
 */
public final class LocalFiles implements AutoCloseable {
    private final BuildRequest request;
    private final @Nullable Path cache;
    private final UnaryOperator<BuildContext> shared;
    private @Nullable DiskCache notes;
    private final Map<String, LocalDirectory> directories = new HashMap<>();
    private final Map<Path, FileDigests> digests = new HashMap<>();

    /** {@code cache} is the user's cache directory, or null to keep nothing. */
    public LocalFiles(BuildRequest request, @Nullable Path cache) {
        this(request, cache, UnaryOperator.identity());
    }

    /** {@code shared} may replace a directory that was just opened with the same one as a build has seen it. */
    public LocalFiles(BuildRequest request, @Nullable Path cache, UnaryOperator<BuildContext> shared) {
        this.request = request;
        this.cache = cache;
        this.shared = shared;
    }

    /** For a caller that needs only digests. Files that are all untouched then need not be hashed one by one. */
    public synchronized LocalFiles withoutItems() {
        notes = cache == null ? null : new DiskCache(cache);
        return this;
    }

    /**
     * Returns what a step reads. A directory that is a base has no files of its own here: they count for the steps that
     * read them.
     *
     * @throws ModusException if a source is missing or cannot be read
     */
    public synchronized ReadFiles readBy(Step step) throws InterruptedException {
        List<ReadFiles> read = new ArrayList<>();
        Step parent = step.parent();
        if (parent != null && isDirectory(parent)) {
            read.add(directory(parent).whole());
        }
        for (Step part : step.parts()) {
            if (part.action() instanceof Copy copy && isLocal(copy.image())) {
                List<String> patterns = new ArrayList<>(copy.sources());
                patterns.addAll(copy.options().excludes());
                LocalDirectory source = directory(copy.image());
                read.add(hasTemplates(part, patterns) ? source.whole() : source.copied(copy));
            }
            for (Mount bind : part.action() instanceof Run run ? run.sandbox().mounts() : List.<Mount>of()) {
                if (bind.kind() == Mount.Kind.BIND && isLocal(bind.image())) {
                    LocalDirectory source = directory(bind.image());
                    read.add(
                            hasTemplates(part, List.of(bind.source()))
                                    ? source.whole()
                                    : source.mounted(bind.source()));
                }
            }
        }
        return ReadFiles.join(read);
    }

    /** Reads what the steps will ask for. A fault is left for the step that meets it. */
    void readAhead(List<Step> steps) throws InterruptedException {
        for (Step step : steps) {
            try {
                readBy(step);
            } catch (ModusException e) { // It is thrown again when the step is hashed.
            }
        }
    }

    /** Returns the files of an answer that is nothing but a directory, and none for any other. */
    synchronized ReadFiles ofAnswer(Step last) throws InterruptedException {
        return isDirectory(last) ? directory(last).whole() : ReadFiles.NONE;
    }

    /** Only the base's variables say which files such a path names, so all of them count. */
    private static boolean hasTemplates(Step part, List<String> paths) {
        return part.expand() != null && paths.stream().anyMatch(path -> path.contains("$") || path.contains("\\"));
    }

    private boolean isLocal(@Nullable Step source) {
        return source == null || isDirectory(source);
    }

    private boolean isDirectory(Step step) {
        return step.action() instanceof Folder || namedDirectory(step) != null;
    }

    private @Nullable Path namedDirectory(Step step) {
        return step.action() instanceof NamedContext named
                        && request.contexts().get(named.name()) instanceof ContextSource.Directory directory
                ? directory.path()
                : null;
    }

    /** The build itself reports what is odd about an ignore file, so notices are dropped here. */
    private LocalDirectory directory(@Nullable Step source) {
        return directories.computeIfAbsent(source == null ? "" : source.toString(), unused -> {
            if (source == null) {
                return open(BuildContext.open(request.context(), notice -> {}), "");
            } else if (source.action() instanceof Folder folder) {
                String prefix = folder.path().isEmpty() || folder.path().equals(".") ? "" : folder.path() + "/";
                return open(BuildContext.openFolder(request.context(), folder, notice -> {}), prefix);
            }
            Path named = Objects.requireNonNull(namedDirectory(source));
            return open(BuildContext.open(named, notice -> {}), ((NamedContext) source.action()).name() + ":");
        });
    }

    private LocalDirectory open(BuildContext tree, String prefix) {
        return new LocalDirectory(
                shared.apply(tree),
                prefix,
                digests.computeIfAbsent(tree.directory(), directory -> new FileDigests(cache, directory)),
                notes);
    }

    @Override
    public synchronized void close() {
        digests.values().forEach(FileDigests::save);
    }
}
