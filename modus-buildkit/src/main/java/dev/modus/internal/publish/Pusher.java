package dev.modus.internal.publish;

import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.FailedPush;
import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.image.oci.Descriptor;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.transport.registry.RegistryClient;
import dev.modus.plan.Image;
import dev.modus.plan.ImageReference;
import dev.modus.source.Diagnostic;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** Pushes answers to the registries that their tags name. A tag is set last, when all of its content is there. */
final class Pusher {
    private static final int IMAGES_AT_ONCE = 4;
    private static final int BLOBS_AT_ONCE = 3;

    private final BuildRequest request;
    private final Batch batch;
    private final Exports exports;
    private final Map<String, String> environment;
    private final ProgressListener progress;
    private final int limit;
    private final Map<String, String> digests = new ConcurrentHashMap<>();
    private final Set<String> pushedFromHere = ConcurrentHashMap.newKeySet();

    Pusher(
            BuildRequest request,
            Batch batch,
            Exports exports,
            Map<String, String> environment,
            ProgressListener progress) {
        this.request = request;
        this.batch = batch;
        this.exports = exports;
        this.environment = environment;
        this.progress = progress;
        this.limit = Math.min(IMAGES_AT_ONCE, request.exportConcurrency());
    }

    /** Gives the digest that each answer has in its registries, by its literal. */
    Map<String, String> push(List<BuiltAnswer> answers) throws InterruptedException {
        Batch.NativePush engine =
                request.plans().size() > 1 ? null : batch.nativePush().orElse(null);
        if (engine != null) {
            List<BuiltAnswer> whole = answers.stream()
                    .filter(answer -> !answer.missesAnnotations())
                    .toList();
            Parallel.each(whole, limit, answer -> pushThrough(engine, answer));
        }
        List<BuiltAnswer> left = answers.stream()
                .filter(answer -> !digests.containsKey(answer.image().literal()))
                .toList();
        if (!left.isEmpty()) {
            try (RegistryClient client = new RegistryClient(environment)) {
                Parallel.each(exports.distributable(left), limit, exported -> {
                    for (ImageReference tag : references(exported.image())) {
                        Tasks.run(progress, "push " + tag, task -> pushFromHere(client, exported, tag, task));
                    }
                    digests.put(exported.image().literal(), exported.top().toString());
                });
            }
        }
        return digests;
    }

    /**
     * Lets the engine push an answer. If that fails for one registry, Modus pushes all the tags itself, so that they
     * have the same digest.
     */
    private void pushThrough(Batch.NativePush engine, BuiltAnswer answer) throws InterruptedException {
        Optional<String> digest = Optional.empty();
        for (ImageReference tag : references(answer.image())) {
            if (pushedFromHere.contains(tag.registry())) {
                return;
            }
            Task task = new Task("push " + tag, null);
            digest = Tasks.run(progress, task, () -> pushOrExplain(engine, answer, tag, task), Optional::isPresent);
            if (digest.isEmpty()) {
                return;
            }
        }
        digest.ifPresent(found -> digests.put(answer.image().literal(), found));
    }

    private Optional<String> pushOrExplain(Batch.NativePush engine, BuiltAnswer answer, ImageReference tag, Task task) {
        String reason;
        try {
            Optional<String> digest = engine.push(answer.products().get(0), tag, task, progress);
            if (digest.isPresent()) {
                return digest;
            }
            reason = "the engine cannot reach " + tag.registry();
        } catch (FailedPush e) {
            reason = "the engine's push failed (" + e.getMessage() + ")";
        }
        if (pushedFromHere.add(tag.registry())) {
            progress.notice(Diagnostic.notice(null, reason + ", so the push goes from this machine"));
        }
        return Optional.empty();
    }

    private Descriptor pushFromHere(RegistryClient client, ExportedAnswer exported, ImageReference tag, Task task)
            throws InterruptedException {
        long total = exported.allManifests().stream()
                .flatMap(image -> image.manifest().blobs().stream())
                .mapToLong(Descriptor::size)
                .sum();
        AtomicLong done = new AtomicLong();
        for (StoredManifest image : exported.allManifests()) {
            Parallel.each(image.manifest().blobs(), BLOBS_AT_ONCE, blob -> {
                AtomicLong counted = new AtomicLong();
                client.pushBlob(
                        tag,
                        blob,
                        image.blobs(),
                        sent -> progress.transferred(task, done.addAndGet(sent - counted.getAndSet(sent)), total));
                progress.transferred(task, done.addAndGet(blob.size() - counted.get()), total);
            });
            String name = exported.indexed() ? image.descriptor().digest().toString() : String.valueOf(tag.tag());
            client.pushDocument(tag, name, image.descriptor().mediaType(), image.bytes());
        }
        Descriptor top = exported.top();
        if (exported.indexed()) {
            client.pushDocument(
                    tag,
                    String.valueOf(tag.tag()),
                    top.mediaType(),
                    exported.index().bytes());
        }
        return top;
    }

    private static List<ImageReference> references(Image answer) {
        return answer.tags().stream().map(ImageReference::parse).toList();
    }
}
