package dev.modus.internal.reasons;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.Builder;
import dev.modus.build.ContextSource;
import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.builders.BackendChoice;
import dev.modus.builders.Builders;
import dev.modus.internal.image.oci.HostDirectories;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reasons in real builds on the embedded builder. {@code ReasonsIT} has the runs and the engines. */
class ReasonReporterTest {
    private static final String COPY = "app :- from(\"scratch\"), copy(\"src\", \"/src\").";

    @TempDir
    Path home;

    private Runnable afterFirstLayer = () -> {};

    @BeforeEach
    void writeSources() {
        List.of("a.c", "b.c", "c.c").forEach(name -> write("src/" + name, "1"));
    }

    private Path write(String name, String text) {
        try {
            Path file = home.resolve("context").resolve(name);
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<String> build(String modusfile) throws InterruptedException {
        return build(modusfile, "app", options -> options);
    }

    private List<String> build(String modusfile, String query, UnaryOperator<BuildOptions> options)
            throws InterruptedException {
        List<String> reasons = new CopyOnWriteArrayList<>();
        ProgressListener listener = new ProgressListener() {
            @Override
            public void finished(Task task, Outcome outcome) {
                if (task.name().startsWith("copy")) {
                    afterFirstLayer.run();
                }
            }

            @Override
            public void reason(Task task, String reason) {
                reasons.add(reason);
            }
        };
        BuildOptions plain = BuildRequest.of(
                home.resolve("context"), Program.parse(modusfile).query(query).plan());
        try (Builder builder = Builders.open(BackendChoice.EMBEDDED, List.of(), Map.of("HOME", home.toString()))) {
            assertThat(builder.build(options.apply(plain).request(), listener).failures())
                    .isEmpty();
        }
        return reasons;
    }

    private Path records() {
        return home.resolve(".cache/modus/records");
    }

    private List<Path> recordFiles() throws IOException {
        try (Stream<Path> files = Files.walk(records())) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    @Test
    void namesTheFilesThatDiffer() throws Exception {
        assertThat(build(COPY)).isEmpty();
        List.of("a.c", "b.c", "c.c").forEach(name -> write("src/" + name, "2"));
        assertThat(build(COPY)).containsExactly("src/a.c changed, and 2 more files");
        Path added = write("src/new/deep/two\nlines", "1");
        assertThat(build(COPY)).containsExactly("src/new/deep/two\\nlines was added");
        Files.setPosixFilePermissions(added, PosixFilePermissions.fromString("rwx------"));
        assertThat(build(COPY)).containsExactly("the mode of src/new/deep/two\\nlines changed");
        Files.delete(home.resolve("context/src/b.c"));
        assertThat(build(COPY)).containsExactly("src/b.c was removed");
    }

    @Test
    void aCachedBuildSaysNothingAndWritesNothing() throws Exception {
        build(COPY);
        HostDirectories.remove(records());
        Files.setLastModifiedTime(home.resolve("context/src/a.c"), FileTime.fromMillis(0));
        assertThat(build(COPY)).isEmpty();
        assertThat(records()).doesNotExist();
    }

    @Test
    void aFileThatWentBackInACachedBuildIsNotBlamed() throws Exception {
        build(COPY);
        write("src/a.c", "2");
        build(COPY);
        write("src/a.c", "1");
        assertThat(build(COPY)).isEmpty();
        write("src/b.c", "2");
        assertThat(build(COPY)).containsExactly("src/b.c changed");
    }

    @Test
    void anEditDuringABuildIsBlamedInTheNext() throws Exception {
        build(COPY);
        // The file must be old enough for its digest to be kept.
        while (Files.getLastModifiedTime(home.resolve("context/src/c.c"))
                .toInstant()
                .plusMillis(50)
                .isAfter(Instant.now())) {
            Thread.sleep(10);
        }
        write("src/a.c", "2");
        build(COPY);
        write("src/a.c", "3");
        afterFirstLayer = () -> write("src/b.c", "2");
        assertThat(build(COPY)).containsExactly("src/a.c changed");
        afterFirstLayer = () -> {};
        assertThat(build(COPY)).containsExactly("src/b.c changed");
    }

    @Test
    void anEmptiedStoreIsTheReasonEvenAfterALabelChanged() throws Exception {
        String labelled =
                "app :- from(\"scratch\")::set_label(\"v\", \"%s\"), copy(\"src\", \"/src\"), write(\"/b\", \"b\").";
        build(labelled.formatted("1"));
        HostDirectories.remove(home.resolve(".local"));
        assertThat(build(labelled.formatted("2"))).containsExactly("no longer in the store");
    }

    @Test
    void followsStepsThatAreInsertedAndEdited() throws Exception {
        build("app :- from(\"scratch\"), write(\"/a\", \"a\"), copy(\"src\", \"src\").");
        assertThat(build("app :- from(\"scratch\"), write(\"/a\", \"a\"), mkdir(\"/d\"), copy(\"src\", \"src\")."))
                .containsExactly("the step is new");
        assertThat(build("app :- from(\"scratch\"), write(\"/a\", \"b\"), mkdir(\"/d\"), copy(\"src\", \"src\")."))
                .containsExactly("the step changed");
        assertThat(build("app :- (from(\"scratch\"), write(\"/a\", \"b\"), mkdir(\"/d\"))::set_workdir(\"/w\"),"
                        + " copy(\"src\", \"src\")."))
                .containsExactly("set_workdir(\"/w\") before it is new");
    }

    @Test
    void optionsAreReasons() throws Exception {
        assertThat(build(COPY, "app", options -> options.noCache(true))).isEmpty();
        assertThat(build(COPY, "app", options -> options.noCache(true))).containsExactly("--no-cache was given");
        assertThat(build(COPY, "app", options -> options.sourceDateEpoch(Instant.ofEpochSecond(5))))
                .containsExactly("SOURCE_DATE_EPOCH changed");
        assertThat(build(COPY.replace(").", ")::no_cache."))).containsExactly("it has no_cache");
    }

    @Test
    void aSharedStepSpeaksOnceAndANewAnswerNotAtAll() throws Exception {
        String family =
                "app(X) :- (X = \"a\"; X = \"b\"), from(\"scratch\"), copy(\"src\", \"/src\"), write(\"/x\", X).";
        build(family, "app(\"a\")", options -> options);
        assertThat(build(family, "app(X)", options -> options)).isEmpty();
        write("src/c.c", "2");
        assertThat(build(family, "app(X)", options -> options)).containsExactly("src/c.c changed");
    }

    @Test
    void aFileOfANamedContextHasItsName() throws Exception {
        String modusfile = "app :- from(\"scratch\"), context(\"code\")::copy(\".\", \"/src\").";
        Map<String, ContextSource> contexts = Map.of("code", new ContextSource.Directory(home.resolve("context/src")));
        build(modusfile, "app", options -> options.contexts(contexts));
        write("src/a.c", "2");
        assertThat(build(modusfile, "app", options -> options.contexts(contexts)))
                .containsExactly("code:a.c changed");

        String labelled = modusfile.replace("context(\"code\")", "context(\"code\")::set_label(\"a\", \"b\")");
        write("src/a.c", "3");
        build(labelled, "app", options -> options.contexts(contexts));
        write("src/b.c", "3");
        assertThat(build(labelled, "app", options -> options.contexts(contexts)))
                .containsExactly("code:b.c changed");
    }

    @Test
    void theRecordIsPrivateHoldsNoTextOfAStepAndMayBeDamaged() throws Exception {
        String modusfile = "app :- from(\"scratch\")::set_env(\"KEY\", \"hunter2\"), copy(\"src\", \"/src\").";
        write("src/a.c", "hunter2");
        build(modusfile);
        assertThat(Files.getPosixFilePermissions(records())).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        assertThat(recordFiles()).hasSize(2);
        for (Path file : recordFiles()) {
            assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).doesNotContain("hunter2");
            Files.writeString(file, "damaged");
        }
        write("src/a.c", "2");
        assertThat(build(modusfile)).isEmpty();
        write("src/a.c", "3");
        assertThat(build(modusfile)).containsExactly("src/a.c changed");
    }

    @Test
    void aCacheThatCannotBeWrittenStopsNoBuild() throws Exception {
        Files.writeString(home.resolve(".cache"), "a file");
        assertThat(build(COPY)).isEmpty();
    }

    @Test
    void theOldestEntriesGoFirst() throws Exception {
        RecordFolder folder = new RecordFolder(home.resolve(".cache/modus"));
        folder.write("old", new byte[100]);
        Files.setLastModifiedTime(recordFiles().get(0), FileTime.fromMillis(0));
        folder.write("new", new byte[100]);
        folder.trim(2, 1000);
        assertThat(folder.read("old")).isPresent();
        folder.trim(2, 150);
        assertThat(folder.read("old")).isEmpty();
        assertThat(folder.read("new")).isPresent();
        folder.trim(0, 1000);
        assertThat(recordFiles()).isEmpty();
    }
}
