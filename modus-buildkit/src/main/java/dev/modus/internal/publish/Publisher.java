package dev.modus.internal.publish;

import dev.modus.build.BuildRequest;
import dev.modus.build.BuiltImage;
import dev.modus.build.Output;
import dev.modus.build.ProgressListener;
import dev.modus.internal.backend.Answers;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.concurrent.Tasks;
import dev.modus.internal.image.oci.Index;
import dev.modus.internal.image.oci.StoredManifest;
import dev.modus.internal.image.oci.TempLayout;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes the outputs of a request and pushes its images, once they are built. */
public final class Publisher {
    private final BuildRequest request;
    private final Batch batch;
    private final Map<String, String> environment;
    private final ProgressListener progress;
    private final Exports exports;

    public Publisher(
            BuildRequest request,
            Batch batch,
            TempLayout tempLayout,
            Map<String, String> environment,
            ProgressListener progress) {
        this.request = request;
        this.batch = batch;
        this.environment = environment;
        this.progress = progress;
        this.exports = new Exports(batch, tempLayout, request, progress);
    }

    /**
     * Writes the outputs, then pushes. After a failed step it does neither, unless the request says to keep going.
     *
     * @param existing answers that were not built, which only the outputs get
     * @return the answers that were built on all of their platforms
     */
    public List<BuiltImage> publish(List<ExistingAnswer> existing) throws InterruptedException {
        List<BuiltAnswer> answers = BuiltAnswer.complete(request.plans(), batch.products());
        Map<String, String> indexes = new HashMap<>();
        Map<String, String> pushed = new HashMap<>();
        if (!(answers.isEmpty() && existing.isEmpty()) && (batch.failures().isEmpty() || request.keepGoing())) {
            Tasks.phase(progress, "export", () -> {
                indexes.putAll(exports.indexed() && !answers.isEmpty() ? tagIndexes(answers) : Map.of());
                for (Output output : request.outputs()) {
                    write(output, answers, existing);
                }
                return answers;
            });
            if (request.push() && !answers.isEmpty()) {
                Pusher pusher = new Pusher(request, batch, exports, environment, progress);
                pushed.putAll(Tasks.phase(progress, "push", () -> pusher.push(answers)));
            }
        }
        warnOfMissingAnnotations(answers);
        List<BuiltImage> images = new ArrayList<>();
        for (BuiltAnswer answer : answers) {
            String literal = answer.image().literal();
            String id = indexes.getOrDefault(
                    literal, answer.products().get(answer.tagged()).id());
            images.add(new BuiltImage(answer.image(), id, answer.platforms(), pushed.get(literal)));
        }
        return images;
    }

    private void warnOfMissingAnnotations(List<BuiltAnswer> answers) {
        boolean keptElsewhere =
                request.push() || request.outputs().stream().anyMatch(output -> output.format() != Output.Format.FILES);
        if (!keptElsewhere && answers.stream().anyMatch(BuiltAnswer::missesAnnotations)) {
            progress.notice(Diagnostic.warning(null, "this builder's store cannot keep the annotations of the images")
                    .withHelp("--push and --output oci:DIR give images that have them"));
        }
    }

    /** Gives the id of each answer's index in the store, by its literal. */
    private Map<String, String> tagIndexes(List<BuiltAnswer> answers) throws InterruptedException {
        Batch.IndexStore store = batch.indexStore().orElse(null);
        if (store == null) {
            if (!request.push() && request.outputs().isEmpty()) {
                progress.notice(Diagnostic.notice(
                                null, "this builder stores no index, so each tag names one platform of its answer")
                        .withHelp("--push and --output oci:DIR give an index of all platforms"));
            }
            return Map.of();
        }
        Map<String, Index> byTag = new LinkedHashMap<>();
        Map<String, String> ids = new HashMap<>();
        List<StoredManifest> attestations = new ArrayList<>();
        for (ExportedAnswer exported : exports.asStored(answers)) {
            exported.tags().forEach(tag -> byTag.put(tag, exported.index()));
            ids.put(exported.image().literal(), exported.top().digest().toString());
            attestations.addAll(exported.attestations());
        }
        store.tag(byTag, attestations);
        return ids;
    }

    private void write(Output output, List<BuiltAnswer> answers, List<ExistingAnswer> existing)
            throws InterruptedException {
        boolean distributable = output.format() == Output.Format.OCI;
        Map<String, ExportedAnswer> byLiteral = new HashMap<>();
        (distributable ? exports.distributable(answers) : exports.asBuilt(answers))
                .forEach(each -> byLiteral.put(each.image().literal(), each));
        existing.forEach(each -> byLiteral.put(each.image().literal(), exports.existing(each, distributable)));
        List<ExportedAnswer> exportedAnswers = Answers.of(request.plans()).stream()
                .map(image -> byLiteral.get(image.literal()))
                .filter(Objects::nonNull)
                .toList();
        Tasks.run(progress, "write " + output, task -> {
            try {
                switch (output.format()) {
                    case OCI -> LayoutOutput.write(exportedAnswers, output.path(), request.exportConcurrency());
                    case TAR -> ArchiveOutput.write(exportedAnswers, output.path());
                    case FILES -> new FilesOutput(request, progress).write(exportedAnswers, output.path());
                }
                return output;
            } catch (IOException e) {
                throw new ModusException(Diagnostic.error(null, "cannot write " + output + ": " + Text.reason(e)), e);
            }
        });
    }
}
