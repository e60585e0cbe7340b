package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.AnswerStatus;
import dev.modus.build.BuildResult;
import dev.modus.build.Builder;
import dev.modus.build.Output;
import dev.modus.build.ProgressListener;
import dev.modus.builders.BackendChoice;
import dev.modus.builders.Builders;
import dev.modus.e2e.generated.EditedProject;
import dev.modus.e2e.generated.Listing;
import dev.modus.e2e.generated.SavedImages;
import dev.modus.internal.image.oci.HostDirectories;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/**
 * Edits a generated family at random, and builds it without the cache after each edit. Two builds of an answer with one
 * fingerprint must have the same files and config, and an edit that cannot matter must change no fingerprint.
 *
 * <p>{@code -Dedits.seed=S -Dedits.count=N} repeats one family or starts a long run.
 */
class FingerprintIT {
    private static final Listing FAILED = new Listing(new TreeMap<>(Map.of("the build", "failed")));

    private final List<String> faults = new ArrayList<>();
    private int edits;
    private int comparisons;
    private int changedImages;
    private int builtImages;

    @Test
    void onTheEmbeddedBuilder() throws Exception {
        trySeeds(BackendChoice.EMBEDDED, Map.of(), null, 24, 40);
    }

    @Test
    void onBuildKit() throws Exception {
        trySeeds(
                BackendChoice.BUILDKIT, Engine.any().environment(), Engine.any().base("alpine"), 8, 4);
    }

    /** No fingerprint covers the mode of the context's own directory, so no run may see it. */
    @Test
    void theEngineApiBuilderHidesTheModeOfTheCheckout() {
        Project project = Project.of("app :- from(\"%s\"), mount(\".\", \"/m\"), run(\"test $(stat -c %%a /m) = 755\")."
                .formatted(Engine.any().base("alpine")));
        Command.of("chmod", "700", project.dir()).succeeds();

        new Backend("docker", Engine.any()).build(project, "app").succeeds();
    }

    private void trySeeds(BackendChoice backend, Map<String, String> engine, String shell, int answers, int rounds)
            throws Exception {
        long firstSeed = Long.getLong("edits.seed", 1);
        for (long seed = firstSeed; seed < firstSeed + Long.getLong("edits.count", 1); seed++) {
            Path home = Io.tempDir();
            Map<String, String> environment = new HashMap<>(engine);
            environment.put("XDG_DATA_HOME", home.resolve("data").toString());
            environment.put("XDG_CACHE_HOME", home.resolve("cache").toString());
            EditedProject project =
                    new EditedProject(seed, home, answers, "localhost/edits-" + UUID.randomUUID(), shell);
            try (Builder builder = Builders.open(backend, List.of(), environment)) {
                tryEdits("seed " + seed, project, builder, home.resolve("images.tar"), rounds);
            }
            HostDirectories.remove(home);
        }
        System.out.printf(
                "%s: %d edits, %d answers compared, %d built, %d changed%n",
                backend, edits, comparisons, builtImages, changedImages);
        assertThat(faults).isEmpty();
        assertThat(builtImages).as("answers that could be built").isGreaterThan(comparisons / 2);
        assertThat(changedImages).as("images that an edit changed").isPositive();
    }

    private void tryEdits(String seed, EditedProject project, Builder builder, Path archive, int rounds)
            throws IOException, InterruptedException {
        Map<String, Listing> byFingerprint = new HashMap<>();
        Map<String, Listing> earlierImages = Map.of();
        List<AnswerStatus> earlier = List.of();
        for (int round = 0; round <= rounds; round++) {
            EditedProject.Edit edit = round == 0 ? new EditedProject.Edit("nothing", false) : project.edit();
            assertThat(builder.build(project.base(), ProgressListener.SILENT).failures())
                    .isEmpty();
            List<AnswerStatus> answers =
                    builder.status(project.answers().request()).answers();
            Map<String, Listing> images = build(project, builder, archive);
            for (int i = 0; i < answers.size(); i++) {
                String fingerprint = answers.get(i).fingerprint();
                String tag = answers.get(i).image().tags().get(0);
                Listing image = images.getOrDefault(tag, FAILED);
                // An answer with no fingerprint fails under --changed, so it must fail without it too.
                Listing expected =
                        fingerprint == null ? FAILED : byFingerprint.computeIfAbsent(fingerprint, first -> image);
                String where = "%s, round %d, after %s: %s%n"
                        .formatted(
                                seed,
                                round,
                                edit.description(),
                                project.rule(Integer.parseInt(
                                        answers.get(i).image().args().get(0))));
                if (!expected.equals(image)) {
                    faults.add(where
                            + (fingerprint == null
                                    ? answers.get(i).reason()
                                    : String.join("\n", expected.differences(image))));
                    byFingerprint.remove(fingerprint);
                } else if (edit.harmless()
                        && !Objects.equals(fingerprint, earlier.get(i).fingerprint())) {
                    faults.add(where + "the fingerprint changed");
                }
                if (round > 0) {
                    comparisons++;
                    builtImages += images.containsKey(tag) ? 1 : 0;
                    changedImages += image.equals(earlierImages.getOrDefault(tag, FAILED)) ? 0 : 1;
                }
            }
            earlier = answers;
            earlierImages = images;
        }
        edits += rounds;
    }

    private static Map<String, Listing> build(EditedProject project, Builder builder, Path archive)
            throws IOException, InterruptedException {
        BuildResult result = builder.build(
                project.answers()
                        .noCache(true)
                        .keepGoing(true)
                        .outputs(List.of(new Output(Output.Format.TAR, archive)))
                        .request(),
                ProgressListener.SILENT);
        return result.images().isEmpty() ? Map.of() : SavedImages.read(archive);
    }
}
