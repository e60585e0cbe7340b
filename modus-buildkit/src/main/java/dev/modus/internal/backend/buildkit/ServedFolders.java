package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.ContextSource;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.InputListener;
import dev.modus.internal.backend.buildkit.llb.LocalFolder;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.tree.FileEntry;
import dev.modus.internal.image.oci.Digest;
import dev.modus.internal.util.Text;
import dev.modus.plan.Folder;
import dev.modus.plan.Layer;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The directories of this machine that one build may send to its engine, and what it needs of each. */
final class ServedFolders {
    private static final String CONTEXT = "context";

    private final BuildRequest request;
    private final ProgressListener progress;
    private final Map<LocalFolder, BuildContext> opened = new ConcurrentHashMap<>();
    private final Map<String, Supplier<List<FileEntry>>> byName = new ConcurrentHashMap<>();

    ServedFolders(BuildRequest request, ProgressListener progress) {
        this.request = request;
        this.progress = progress;
        opened.put(
                LocalFolder.CONTEXT,
                InputListener.of(progress).opened(BuildContext.open(request.context(), progress::notice)));
    }

    /** Opens a directory once. It throws a {@link ModusException} if that cannot be read. */
    BuildContext open(LocalFolder folder) {
        return opened.computeIfAbsent(folder, unused -> {
            if (folder.base() instanceof Folder inContext) {
                return InputListener.of(progress)
                        .opened(BuildContext.openFolder(request.context(), inContext, progress::notice));
            }
            String name = ((NamedContext) Objects.requireNonNull(folder.base())).name();
            ContextSource source = Objects.requireNonNull(request.contexts().get(name), "the request was checked");
            return InputListener.of(progress)
                    .opened(BuildContext.open(((ContextSource.Directory) source).path(), progress::notice));
        });
    }

    /**
     * The key under which the engine keeps its copy of the context. The engine deletes the files that a build does not
     * send, so each set of sources gets a key of its own.
     */
    String sharedKey() {
        SortedSet<String> sources = new TreeSet<>(Text::compare);
        for (Plan plan : request.plans()) {
            for (Step step : plan.steps()) {
                if (step.action() instanceof Layer layer) {
                    sources.addAll(layer.contextSources());
                }
            }
        }
        return key(open(LocalFolder.CONTEXT).directory().toUri().toString(), sources);
    }

    private static String key(String origin, Collection<String> sources) {
        return Digest.of(Text.literal(origin, List.copyOf(sources)).getBytes(UTF_8))
                .hex();
    }

    /** Lets the engine ask for what the sources need, and returns the name by which it must ask. */
    String serve(LocalFolder folder, Collection<String> sources) {
        BuildContext files = open(folder);
        String name = folder.base() == null
                ? CONTEXT
                : "folder-" + key(folder.base() + " " + files.directory().toUri(), sources);
        byName.put(name, () -> files.neededBy(sources));
        return name;
    }

    List<FileEntry> list(String name) {
        return Objects.requireNonNull(byName.get(name), "this build serves no such directory")
                .get();
    }
}
