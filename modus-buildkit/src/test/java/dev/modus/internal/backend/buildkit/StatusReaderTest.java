package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.wire.ControlApi.StatusResponse;
import dev.modus.internal.backend.buildkit.wire.ControlApi.VertexStatus;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Replays status streams that were recorded from Docker 20.10 and 26.1. To record them again, start both engines with
 * {@code scripts/test-engine}, set {@code MODUS_TEST_DOCKER20} and {@code MODUS_TEST_DOCKER26} to their folders, and run:
 *
 * <pre>
 * MODUS_RECORD=true mvn test -pl modus-buildkit -am -Dtest=StatusRecorder -Dsurefire.failIfNoSpecifiedTests=false
 * </pre>
 */
class StatusReaderTest {
    private static final String PRINTS = "run(\"echo one; sleep 1; printf two >&2\")";
    private static final String BREAKS = "run(\"echo compiling; echo broken; exit 3\")";
    private static final String WAITS = "run(\"echo waiting; sleep 60\")";

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @ValueSource(strings = {"docker20", "docker26"})
    private @interface OnEachEngine {}

    private final LlbGraph graph = new LlbGraph(false);
    private final Events events = new Events();
    private final StatusReader reader = new StatusReader(graph, events, StatusScenario.SECRETS.values());
    private LlbOutput image;

    @OnEachEngine
    void stepsStartPrintAndEndInOrder(String engine) throws IOException {
        replay(load(engine, StatusScenario.DONE));
        assertThat(events.steps)
                .containsExactly(
                        "start " + PRINTS,
                        "> one",
                        "> two",
                        "DONE " + PRINTS,
                        "start run(\"true\")",
                        "DONE run(\"true\")");
    }

    @OnEachEngine
    void aCachedBuildShowsItsStepsAndNoPull(String engine) throws IOException, InterruptedException {
        replay(load(engine, StatusScenario.CACHED));
        assertThat(events.steps)
                .containsExactlyInAnyOrder(
                        "start " + PRINTS, "CACHED " + PRINTS, "start run(\"true\")", "CACHED run(\"true\")");
        assertThat(events.others).isEmpty();
        assertThat(failures()).isEmpty();
    }

    @OnEachEngine
    void aFailedStepKeepsItsOutputAndLaterStepsNeverStart(String engine) throws IOException, InterruptedException {
        replay(load(engine, StatusScenario.FAILED));
        assertThat(events.steps).containsExactly("start " + BREAKS, "> compiling", "> broken", "FAILED " + BREAKS);
        assertThat(failures()).containsExactly(BREAKS + ": exit code 3 [compiling, broken]");
        assertThat(reader.awaitFailures(Set.of(image.vertex())))
                .as("the failures of another vertex")
                .isEmpty();
    }

    @OnEachEngine
    void aMergeBlamesThePartThatFailedAndHidesItsMarker(String engine) throws IOException, InterruptedException {
        replay(load(engine, StatusScenario.FAILED_MERGE));
        assertThat(failures()).containsExactly("run(\"printf second; exit 4\"): exit code 4 [first, second]");
        assertThat(events.steps).filteredOn(event -> event.startsWith(">")).containsExactly("> first", "> second");
    }

    @OnEachEngine
    void aMergeOfCopiesBlamesTheOneWhoseFileIsMissing(String engine) throws IOException, InterruptedException {
        replay(load(engine, StatusScenario.MISSING_FILE));
        assertThat(failures())
                .containsExactly(
                        "from(\"alpine\")::copy(\"/absent\", \"/b\"): \"/absent\" is not in the image that it is copied from []");
    }

    /** Docker 26.1 reports this step as complete before it runs. */
    @OnEachEngine
    void aRunOnTheEmptyImageFailsForLackOfAShell(String engine) throws IOException, InterruptedException {
        replay(load(engine, StatusScenario.NO_SHELL));
        assertThat(events.steps).endsWith("FAILED run(\"true\")");
        assertThat(failures())
                .singleElement()
                .asString()
                .startsWith("run(\"true\"): the image has no /bin/sh to run it with");
    }

    @OnEachEngine
    void aCancelledStepIsNotAFailure(String engine) throws IOException, InterruptedException {
        replay(load(engine, StatusScenario.CANCELLED));
        assertThat(events.steps).containsExactly("start " + WAITS, "> waiting", "CANCELLED " + WAITS);
        assertThat(failures()).isEmpty();
    }

    @OnEachEngine
    void aBrokenStreamCancelsWhatRunsAndIgnoresTheRest(String engine) throws IOException, InterruptedException {
        for (StatusResponse response : load(engine, StatusScenario.DONE)) {
            reader.onNext(response);
            if (events.steps.contains("> one")) {
                reader.onError(new IOException("connection reset"));
            }
        }
        assertThat(events.steps).containsExactly("start " + PRINTS, "> one", "CANCELLED " + PRINTS);
        assertThat(failures()).isEmpty();
    }

    @OnEachEngine
    void aPullAddsUpItsBlobsAndCountsEachOnce(String engine) throws IOException {
        List<StatusResponse> responses = load(engine, StatusScenario.PULL);
        replay(twice(responses));

        long size = responses.stream()
                .flatMap(response -> response.getStatusesList().stream())
                .map(status -> status.toBuilder().clearCurrent().build())
                .distinct()
                .mapToLong(VertexStatus::getTotal)
                .sum();
        assertThat(size).as("the two layers, the manifest and the config").isBetween(300_000L, 310_000L);
        assertThat(events.transferred).endsWith(size + " of " + size);
        assertThat(events.others)
                .containsExactly("start pull registry.test/status-base", "DONE pull registry.test/status-base");
        assertThat(events.steps).isEmpty();
    }

    @OnEachEngine
    void aSecretIsMaskedEvenWhenItArrivesInPieces(String engine) throws IOException, InterruptedException {
        replay(load(engine, StatusScenario.SECRET));
        assertThat(events.steps).filteredOn(event -> event.startsWith(">")).containsExactly("> **** leaked");
        assertThat(failures()).singleElement().asString().endsWith("exit code 1 [**** leaked]");
    }

    @OnEachEngine
    void aMissingCacheIsOneWarning(String engine) throws IOException, InterruptedException {
        replay(twice(load(engine, StatusScenario.MISSING_CACHE)));
        assertThat(events.others)
                .singleElement()
                .asString()
                .startsWith("notice building without the cache registry.test/no-cache:latest: ")
                .endsWith("not found");
        assertThat(events.steps).endsWith("DONE run(\"echo built\")");
        assertThat(failures()).isEmpty();
    }

    @OnEachEngine
    void reportsOfAStepThatHasEndedChangeNothing(String engine) throws IOException, InterruptedException {
        List<StatusResponse> responses = load(engine, StatusScenario.FAILED);
        responses.forEach(reader::onNext);
        replay(responses);
        assertThat(events.steps).containsExactly("start " + BREAKS, "> compiling", "> broken", "FAILED " + BREAKS);
        assertThat(failures()).containsExactly(BREAKS + ": exit code 3 [compiling, broken]");
    }

    @OnEachEngine
    void outputIsKeptWhenOneResponseHoldsAWholeStep(String engine) throws IOException, InterruptedException {
        StatusResponse.Builder all = StatusResponse.newBuilder();
        load(engine, StatusScenario.FAILED).forEach(all::mergeFrom);
        replay(List.of(all.build()));
        assertThat(failures()).containsExactly(BREAKS + ": exit code 3 [compiling, broken]");
    }

    /** The other tests match by name, since a recording has no real digests. */
    @OnEachEngine
    void aVertexThatAnotherBuildNamedIsFoundByItsDigest(String engine) throws IOException, InterruptedException {
        List<StatusResponse> responses = load(engine, StatusScenario.FAILED);
        Map<String, String> digests = new HashMap<>();
        graph.definition(image)
                .getMetadataMap()
                .forEach((digest, metadata) -> digests.put(metadata.getDescriptionOrThrow("llb.customname"), digest));
        for (StatusResponse response : responses) {
            StatusResponse.Builder renamed = StatusResponse.newBuilder();
            response.getVertexesList()
                    .forEach(vertex -> renamed.addVertexes(vertex.toBuilder()
                            .setDigest(digests.getOrDefault(vertex.getName(), vertex.getDigest()))
                            .setName("another name")));
            reader.onNext(renamed.build());
        }
        reader.onCompleted();
        assertThat(failures()).containsExactly(BREAKS + ": exit code 3 []");
    }

    /** Compiles the scenario into the graph and reads its recording. */
    private List<StatusResponse> load(String engine, StatusScenario scenario) throws IOException {
        Platform platform = Platform.parse("linux/amd64");
        image = scenario.compile(graph, platform, name -> new BaseImage(name, "local", ImageConfig.scratch(platform)));
        try (InputStream in = StatusReaderTest.class.getResourceAsStream(engine + ".status")) {
            String rest = new String(in.readAllBytes(), UTF_8).split("== " + scenario + "\n", 2)[1];
            return StatusText.parse(rest.split("\n== ", 2)[0]);
        }
    }

    private void replay(List<StatusResponse> responses) {
        responses.forEach(reader::onNext);
        reader.onCompleted();
    }

    private static List<StatusResponse> twice(List<StatusResponse> responses) {
        return responses.stream()
                .flatMap(response -> List.of(response, response).stream())
                .toList();
    }

    private List<String> failures() throws InterruptedException {
        return reader.awaitFailures(image.vertex().closure()).stream()
                .map(failure -> failure.step() + ": " + failure.cause() + " " + failure.output())
                .toList();
    }

    private static final class Events implements ProgressListener {
        final List<String> steps = new ArrayList<>();
        // Pulls and notices.
        final List<String> others = new ArrayList<>();
        final List<String> transferred = new ArrayList<>();

        private void add(Task task, String event) {
            (task.step() == null ? others : steps).add(event);
        }

        @Override
        public void started(Task task) {
            add(task, "start " + task);
        }

        @Override
        public void output(Task task, String line) {
            add(task, "> " + line);
        }

        @Override
        public void transferred(Task task, long bytes, long total) {
            transferred.add(bytes + " of " + total);
        }

        @Override
        public void finished(Task task, Outcome outcome) {
            add(task, outcome + " " + task);
        }

        @Override
        public void notice(Diagnostic notice) {
            others.add("notice " + notice.message());
        }
    }
}
