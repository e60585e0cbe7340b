package dev.modus.internal.fingerprint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.build.BuildRequest;
import dev.modus.internal.backend.ActionSamples;
import dev.modus.plan.Git;
import dev.modus.plan.ImageReference;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FingerprintsTest {
    /** Every name stands for something of its own. */
    private static final Origins ORIGINS = new Origins() {
        @Override
        public String image(ImageReference name, Platform platform) {
            return "the digest of " + name;
        }

        @Override
        public String commit(Git source) {
            return "the commit of " + source;
        }
    };

    private static final String MODUSFILE = """
            tools :- from("golang"), run("go build")::in_env("CGO_ENABLED", "0")::with_cache("/cache").
            app("release") :- from("alpine"), copy("src", "/src"), tools::copy("/app", "/app"), set_cmd(["/app"]).
            """;

    @TempDir
    Path context;

    @TempDir
    Path cache;

    @ParameterizedTest(name = "{0}")
    @MethodSource("dev.modus.internal.backend.ActionSamples#changesToLayers")
    void aChangeToAnyComponentOfALayerGivesAnotherFingerprint(String component, Step before, Step after)
            throws Exception {
        assertThat(digest(ActionSamples.plan(after))).isNotEqualTo(digest(ActionSamples.plan(before)));
    }

    /** Images in registries carry these. If this test fails, raise the version of the format or undo the change. */
    @Test
    void version1StaysAsItWasReleased() throws Exception {
        AnswerFingerprint answer = fingerprint(project());
        FingerprintLabel label = FingerprintLabel.of(answer, answer.targets().get(0));

        assertThat(label.text())
                .isEqualTo(
                        "v1 05cf2e1c22688844b89bf45d5587d2a2cf09bde1 e3b0c4 160e71.92058a.. 52d4ce...956711 1befbb.449f27.. c977f5... 6a168b... 972f26...");
        assertThat(FingerprintLabel.parse(label.text())).contains(label);
    }

    @ParameterizedTest
    @CsvSource({"''", "v1", "v2 abc def", "v1 abc def a.b"})
    void anotherLabelIsNotRead(String text) {
        assertThat(FingerprintLabel.parse(text)).isEmpty();
    }

    @Test
    void aDamagedCacheOfFileDigestsIsIgnored() throws Exception {
        Plan plan = project();
        String first = digest(plan);
        List<Path> files;
        try (Stream<Path> listed = Files.list(cache.resolve("file-digests"))) {
            files = listed.toList();
        }
        assertThat(files).hasSize(1);
        byte[] whole = Files.readAllBytes(files.get(0));

        for (int i = 0; i < whole.length; i++) {
            byte[] flipped = whole.clone();
            flipped[i] ^= 1;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, i))) {
                Files.write(files.get(0), damaged);
                assertThat(digest(plan)).isEqualTo(first);
            }
        }
    }

    @Test
    void aSourceThatIsAFileIsNotTakenForAFileInsideAnotherSource() throws Exception {
        Plan plan = plan("app(\"x\") :- from(\"scratch\"), copy([\"a\", \"m\", \"z\"], \"/to/\").");
        Files.createDirectories(context.resolve("m"));
        Files.createDirectory(context.resolve("z"));
        Files.writeString(context.resolve("a"), "1");
        Files.writeString(context.resolve("m/z"), "2");
        String before = digest(plan);

        Files.delete(context.resolve("z"));
        Files.move(context.resolve("m/z"), context.resolve("z"));
        Files.move(context.resolve("a"), context.resolve("m/a"));
        Files.createDirectory(context.resolve("a"));

        assertThat(digest(plan)).isNotEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "touch -r src/7 ../time; printf x >src/7; touch -r ../time src/7",
                "chmod 600 src/7",
                "chmod 700 src/deep",
                "mv src/7 src/deep/7",
                "rm src/7",
                "mkdir src/empty",
                "ln -sfn 8 src/link",
                "ln -f src/8 src/9",
                "echo src/7 >.dockerignore"
            })
    void theNoteOfAWholeDirectoryHidesNoEdit(String edit) throws Exception {
        Path folder = Files.createDirectory(context.resolve("context"));
        shell(folder, "mkdir -p src/deep; for n in $(seq 40); do printf a >src/$n; done; ln -s 7 src/link");
        BuildRequest request = BuildRequest.of(folder, plan("app(\"a\") :- from(\"scratch\"), copy(\"src\", \"/\")."))
                .request();
        // A note is written only once the files have settled, and the next look then lists none of them.
        ReadFiles before = withoutItems(request);
        for (int look = 0; look < 10_000 && !before.items().isEmpty(); look++) {
            before = withoutItems(request);
        }
        assertThat(before.items()).isEmpty();

        shell(folder, edit);
        ReadFiles after = withoutItems(request);
        while (after.versions() == null) {
            after = withoutItems(request);
        }

        assertThat(after.digest()).isNotEqualTo(before.digest());
        assertThat(withoutItems(request).digest())
                .isEqualTo(new LocalFiles(request, null)
                        .readBy(request.plans().get(0).images().get(0).step())
                        .digest());
    }

    private ReadFiles withoutItems(BuildRequest request) throws InterruptedException {
        try (LocalFiles files = new LocalFiles(request, cache).withoutItems()) {
            return files.readBy(request.plans().get(0).images().get(0).step());
        }
    }

    private static void shell(Path folder, String script) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-ec", script)
                        .directory(folder.toFile())
                        .start()
                        .waitFor())
                .isZero();
    }

    @Test
    void aMissingSourceFailsOnlyTheAnswersThatNeedIt() throws Exception {
        Files.writeString(context.resolve("a"), "A");
        Plan plan = plan("app(X) :- (X = \"a\"; X = \"b\"), from(\"scratch\"), copy(X, \"/\").");

        Fingerprints found = fingerprints(plan);

        assertThat(found.answers()).containsOnlyKeys("app(\"a\")");
        assertThat(found.failures())
                .singleElement()
                .satisfies(failure -> assertThat(failure.cause()).contains("\"b\" is not in the context"));
    }

    private Plan project() throws IOException {
        Path file =
                Files.writeString(Files.createDirectory(context.resolve("src")).resolve("a.c"), "int main;");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
        return plan(MODUSFILE);
    }

    private static Plan plan(String modusfile) {
        return Program.parse(modusfile)
                .query("app(X)")
                .platform(ActionSamples.PLATFORM)
                .plan();
    }

    private Fingerprints fingerprints(Plan plan) throws InterruptedException {
        BuildRequest request = BuildRequest.of(context, plan).request();
        try (LocalFiles files = new LocalFiles(request, cache)) {
            return Fingerprints.of(request, ORIGINS, files);
        }
    }

    private AnswerFingerprint fingerprint(Plan plan) throws InterruptedException {
        return fingerprints(plan).answers().get(plan.images().get(0).literal());
    }

    private String digest(Plan plan) throws InterruptedException {
        return fingerprint(plan).digest();
    }
}
