package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.build.BuildRequest;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.build.Secret;
import dev.modus.internal.backend.buildkit.cache.CacheSettings;
import dev.modus.internal.backend.buildkit.gateway.EngineText;
import dev.modus.internal.backend.buildkit.gateway.Gateway;
import dev.modus.internal.backend.buildkit.session.ContentService;
import dev.modus.internal.backend.buildkit.wire.Common.CacheOptionsEntry;
import dev.modus.internal.backend.buildkit.wire.ControlApi.CacheOptions;
import dev.modus.internal.backend.buildkit.wire.ControlApi.SolveRequest;
import dev.modus.internal.backend.buildkit.wire.GatewayApi.Result;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.files.context.HostNames;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.Json;
import dev.modus.internal.image.oci.OciLayout;
import dev.modus.internal.step.CacheAttributes;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The external caches of one build. A cache folder is an OCI layout, in the format that buildx uses. */
final class Caches {
    private static final String TAG = "latest";

    private final List<CacheSettings> sources;
    private final List<CacheSettings> destinations;
    private final ContentService blobs;
    private final ProgressListener progress;

    Caches(BuildRequest request, Map<String, String> environment, ContentService blobs, ProgressListener progress) {
        this.blobs = blobs;
        this.progress = progress;
        sources = request.cacheFrom().stream()
                .map(cache -> new CacheSettings(cache, environment))
                .toList();
        destinations = new ArrayList<>();
        for (CacheLocation cache : request.cacheTo()) {
            if (cache.type() != CacheLocation.Type.INLINE) {
                destinations.add(new CacheSettings(cache, environment));
            }
        }
    }

    /** The caches to import. A missing cache is only a warning, because a first build has none. */
    List<CacheOptionsEntry> imports() {
        List<CacheOptionsEntry> imports = new ArrayList<>();
        for (CacheSettings cache : sources) {
            Diagnostic fault = cache.fault().orElse(null);
            if (fault != null) {
                progress.notice(without(cache.name(), fault.message()).withHelp(fault.help()));
            } else if (cache.location().type() == CacheLocation.Type.LOCAL) {
                importFolder(cache).ifPresent(imports::add);
            } else if (cache.attributes().containsKey("name")) {
                // The engine writes all the names in a list, but would read only the first.
                for (String name : cache.attributes().get("name").split(";", -1)) {
                    imports.add(entry(cache, false).putAttrs("name", name).build());
                }
            } else {
                imports.add(entry(cache, false).build());
            }
        }
        return imports;
    }

    private Optional<CacheOptionsEntry> importFolder(CacheSettings cache) {
        Descriptor manifest = folder(cache).tags().get(TAG);
        if (manifest == null) {
            progress.notice(without(cache.name(), "the folder holds none"));
            return Optional.empty();
        }
        return Optional.of(entry(cache, false)
                .putAttrs("digest", manifest.digest().toString())
                .build());
    }

    /** Warns that the engine could not read a cache. It calls one in a service by its type and a hash, as in {@code s3:123}. */
    static Diagnostic importFailed(String id, String error, Collection<Secret> secrets) {
        List<String> hidden = secrets.stream()
                .map(secret -> new String(secret.reveal(), UTF_8).strip())
                .toList();
        return without(
                id.replaceFirst("^(gha|s3|azblob):\\d+$", "of type $1"), masked(EngineText.cause(error), hidden));
    }

    private static Diagnostic without(String cache, String reason) {
        return Diagnostic.warning(null, "building without the cache " + cache + ": " + reason);
    }

    /** The given secrets, and the credentials of the caches. */
    List<Secret> andCredentials(Collection<Secret> secrets) {
        return Stream.concat(
                        secrets.stream(),
                        all().flatMap(cache -> cache.credentials().stream())
                                .map(value -> new Secret(value.getBytes(UTF_8))))
                .toList();
    }

    private Stream<CacheSettings> all() {
        return Stream.concat(sources.stream(), destinations.stream());
    }

    /**
     * Has the engine set up each export to a service, in a job that builds nothing. An expired token or a missing region is
     * then reported before the build, and not after it.
     */
    void check(BuildKitConnection connection, SolveRequest template) throws InterruptedException {
        all().filter(CacheSettings::lacksKeys)
                .map(CacheSettings::name)
                .distinct()
                .forEach(name -> progress.notice(Diagnostic.notice(
                        null, "no keys were found for the cache " + name + ", so the builder uses its own")));
        for (CacheSettings cache : List.copyOf(destinations)) {
            Diagnostic fault = cache.fault().orElse(null);
            if (fault != null) {
                giveUp(cache, fault.message(), fault.help());
            } else if (cache.isInService()) {
                try (SolveJob job = new SolveJob(connection.channel(), exportRequest(cache, template))) {
                    job.begin(Gateway::capabilities);
                } catch (StatusRuntimeException e) {
                    connection.requireAnswer(e);
                    giveUp(cache, EngineText.of(e), null);
                }
            }
        }
    }

    /** Writes each cache. One export holds all the answers, because a second would replace the first. */
    void write(BuildKitConnection connection, SolveRequest template, Function<Gateway, Result> result)
            throws InterruptedException {
        for (CacheSettings cache : List.copyOf(destinations)) {
            try (SolveJob job = new SolveJob(connection.channel(), exportRequest(cache, template))) {
                commit(cache, Tasks.run(progress, "write the cache " + cache.name(), started -> job.finish(result)));
            } catch (StatusRuntimeException e) {
                connection.requireAnswer(e);
                giveUp(cache, EngineText.of(e), null);
            }
        }
    }

    /** The engine's exception is not kept as the cause, since its text is not masked. */
    private void giveUp(CacheSettings cache, String reason, @Nullable String help) {
        String message = "cannot write the cache " + cache.name() + ": " + masked(reason, cache.credentials());
        if (!cache.ignoresErrors()) {
            throw new ModusException(Diagnostic.error(null, message)
                    .withHelp(Objects.requireNonNullElse(
                            help, "with ignore-error=true in --cache-to, this is only a warning")));
        }
        progress.notice(Diagnostic.warning(null, message).withHelp(help));
        destinations.remove(cache);
    }

    /** A service may quote a token in its error, and the engine may quote a signed URL. */
    private static String masked(String text, List<String> credentials) {
        String masked = text.replaceAll("([?&]sig=)[^&\\s\"]+", "$1" + CacheAttributes.MASK);
        for (String credential : credentials) {
            masked = credential.isEmpty() ? masked : masked.replace(credential, CacheAttributes.MASK);
        }
        return masked;
    }

    private SolveRequest exportRequest(CacheSettings cache, SolveRequest template) {
        CacheOptionsEntry.Builder entry =
                entry(cache, true).putAttrs("mode", cache.location().allSteps() ? "max" : "min");
        return template.toBuilder()
                .setCache(CacheOptions.newBuilder().addExports(entry))
                .build();
    }

    private CacheOptionsEntry.Builder entry(CacheSettings cache, boolean export) {
        CacheOptionsEntry.Builder entry = CacheOptionsEntry.newBuilder();
        return switch (cache.location().type()) {
            case INLINE, REGISTRY ->
                entry.setType("registry")
                        .putAttrs(
                                "ref",
                                ImageReference.parse(cache.location().target()).toString());
            case LOCAL -> entry.setType("local").putAttrs(export ? "dest" : "src", serve(cache, export));
            case GHA, S3, AZBLOB -> entry.setType(cache.type()).putAllAttrs(cache.attributes());
        };
    }

    /** Gives the engine a random id in place of the path, because it sends that name back in an ASCII-only header. */
    private String serve(CacheSettings cache, boolean writable) {
        String id = SolveJob.newId();
        blobs.register("local:" + id, folder(cache), writable);
        return id;
    }

    private static OciLayout folder(CacheSettings cache) {
        return new OciLayout(HostNames.path(cache.location().target()));
    }

    /** Tags the exported cache in a folder's index. The engine writes only the blobs and leaves this to the client. */
    private static void commit(CacheSettings cache, Map<String, String> response) {
        String manifest = response.get("cache.manifest");
        if (cache.location().type() == CacheLocation.Type.LOCAL && manifest != null) {
            Descriptor written = Descriptor.parse(Json.parse(manifest.getBytes(UTF_8), "the engine's cache manifest"));
            folder(cache).tag(Map.of(TAG, written));
        }
    }
}
