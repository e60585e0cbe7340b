package dev.modus.internal.changed;

import dev.modus.build.ContextSource;
import dev.modus.internal.concurrent.KeyedLock;
import dev.modus.internal.files.usage.UserDirectories;
import dev.modus.internal.fingerprint.Origins;
import dev.modus.internal.step.BaseRewriter;
import dev.modus.internal.transport.engine.Engine;
import dev.modus.internal.transport.engine.EngineImages;
import dev.modus.internal.transport.registry.RegistryClient;
import dev.modus.internal.transport.registry.RegistrySettings;
import dev.modus.internal.transport.remote.GitCheckouts;
import dev.modus.internal.util.Text;
import dev.modus.plan.Base;
import dev.modus.plan.From;
import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import dev.modus.plan.NamedContext;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds what the bases and git refs of a request stand for, and asks for each only once. Whatever a server said is
 * then pinned in the plan, so that the build uses what the fingerprint covers even if a tag moves meanwhile.
 */
public final class OriginLookup implements Origins, AutoCloseable {
    private static final String WITH_GIT_DIR = "keep-git-dir ";

    private final @Nullable ImageStore store;
    private final @Nullable Engine engine;
    private final Map<String, String> environment;
    private final KeyedLock asking = new KeyedLock();
    private final Map<String, String> answers = new ConcurrentHashMap<>();
    private final Map<String, String> pins = new ConcurrentHashMap<>();
    private final Map<String, String> origins = new ConcurrentHashMap<>();
    private @Nullable RegistryClient registries;

    /**
     * Prepares the lookups, and asks nothing yet.
     *
     * @param store whose images come before a registry's; null if every base is the registry's
     * @param engine the one that would build, if any. It has mirrors, certificates and a network of its own.
     */
    public OriginLookup(@Nullable ImageStore store, @Nullable Engine engine, Map<String, String> environment) {
        this.store = store;
        this.engine = engine;
        this.environment = environment;
    }

    @Override
    public String image(ImageReference name, Platform platform) throws InterruptedException {
        String origin = origins.get(key(name, platform));
        if (origin == null) {
            origin = choose(name, platform);
            origins.put(key(name, platform), origin);
        }
        return origin;
    }

    private String choose(ImageReference name, Platform platform) throws InterruptedException {
        ImageStore.LocalBase local =
                store == null ? null : store.base(name, platform).orElse(null);
        if (local == null) {
            try {
                return pinned(name, platform);
            } catch (ModusException e) {
                throw store == null ? explainedIfLocal(name, e) : e;
            }
        }
        try {
            return switch (local.use()) {
                case ALWAYS -> local.digest();
                case MAYBE ->
                    remote(name).equals(local.digest()) ? local.digest() : local.digest() + " " + remote(name);
                case LAST_RESORT -> pinned(name, platform);
            };
        } catch (ModusException e) {
            // The image may exist only in the store.
            return local.digest();
        }
    }

    /** A plain build would have used the engine's image, so the error says why this one does not. */
    private ModusException explainedIfLocal(ImageReference name, ModusException fault) {
        if (engine == null || new EngineImages(engine).inspect(name.toString()).isEmpty()) {
            return fault;
        }
        return new ModusException(
                fault.diagnostics()
                        .get(0)
                        .withHelp(
                                "the engine has this image, but with --push or --pull a fingerprint needs the registry's"),
                fault);
    }

    private String pinned(ImageReference name, Platform platform) throws InterruptedException {
        String digest = remote(name);
        pins.put(key(name, platform), digest);
        return digest;
    }

    private String remote(ImageReference name) throws InterruptedException {
        return once(name.toString(), () -> {
            if (engine != null && prefersEngine(name, engine)) {
                return new EngineImages(engine).digestInRegistry(name);
            }
            try {
                return registries().digest(name).toString();
            } catch (ModusException e) {
                return throughEngine(name).orElseThrow(() -> e);
            }
        });
    }

    /** Only the engine knows its mirror of Docker Hub. Podman cannot be asked. */
    private boolean prefersEngine(ImageReference name, Engine candidate) {
        boolean mirrored =
                name.registry().equals(ImageReference.DOCKER_HUB) && !new RegistrySettings(environment).hasMirror();
        return (store != null || mirrored) && !candidate.isPodman();
    }

    private Optional<String> throughEngine(ImageReference name) {
        try {
            return engine == null || engine.isPodman()
                    ? Optional.empty()
                    : Optional.of(new EngineImages(engine).digestInRegistry(name));
        } catch (ModusException e) {
            return Optional.empty();
        }
    }

    @Override
    public String commit(Git source) throws InterruptedException {
        return once(key(source), () -> {
            try {
                return new GitCheckouts(UserDirectories.cache(environment), environment).commit(source);
            } catch (IOException e) {
                throw new ModusException(Diagnostic.error(null, Text.reason(e)), e);
            }
        });
    }

    private String once(String key, KeyedLock.Work<String, RuntimeException> ask) throws InterruptedException {
        return asking.holding(key, () -> {
            String answer = answers.get(key);
            if (answer == null) {
                answer = ask.get();
                answers.put(key, answer);
            }
            return answer;
        });
    }

    /** Returns the plan with each base that a server was asked for replaced by the answer. */
    Plan pin(Plan plan, Map<String, ContextSource> contexts) {
        return answers.isEmpty() ? plan : BaseRewriter.rewrite(plan, base -> pin(base, plan.platform(), contexts));
    }

    private Base pin(Base base, Platform platform, Map<String, ContextSource> contexts) {
        return switch (base.kind()) {
            case FROM -> pin((From) base, platform);
            case GIT -> pin((Git) base);
            case NAMED_CONTEXT ->
                contexts.get(((NamedContext) base).name()) instanceof ContextSource.ImageName image
                        ? pin(new From(image.reference()), platform)
                        : base;
            case DOWNLOAD, FOLDER -> base;
        };
    }

    private From pin(From from, Platform ofPlan) {
        Platform platform = Objects.requireNonNullElse(from.platform(), ofPlan);
        String digest = from.isScratch() ? null : pins.get(key(ImageReference.parse(from.reference()), platform));
        return digest == null
                ? from
                : new From(
                        from.reference() + "@" + digest, from.platform(), from.onBuildPlatform(), from.inDockerfile());
    }

    /** The checkout of a bare commit has no branch or tag in its {@code .git}, and so {@code git describe} would differ. */
    private Git pin(Git git) {
        return git.keepGitDir() ? git : new Git(git.url(), answers.getOrDefault(key(git), git.ref()), false);
    }

    /** Forgets the commits that {@link #pin} leaves open, so that the next fingerprints show whether one has moved. */
    void forgetUnpinned() {
        answers.keySet().removeIf(key -> key.startsWith(WITH_GIT_DIR));
    }

    private static String key(ImageReference name, Platform platform) {
        return name + " " + platform;
    }

    private static String key(Git git) {
        return (git.keepGitDir() ? WITH_GIT_DIR : "") + Text.literal("git", List.of(git.url(), git.ref()));
    }

    private synchronized RegistryClient registries() {
        if (registries == null) {
            registries = new RegistryClient(environment);
        }
        return registries;
    }

    @Override
    public synchronized void close() {
        if (registries != null) {
            registries.close();
        }
    }
}
