package dev.modus.internal.backend.stepwise.docker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.Secret;
import dev.modus.internal.backend.stepwise.SourceFiles;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.layer.DiskCache;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Layer;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StepKeyTest {
    private static final SnapshotImage PARENT = new SnapshotImage(
            ImageConfig.scratch(Platform.parse("linux/amd64")), new Snapshot("parent", List.of(), Instant.EPOCH));

    @TempDir
    Path context;

    @TempDir
    Path cache;

    private String key(String step, UnaryOperator<BuildOptions> options) throws IOException {
        Plan plan = Program.parse("app :- from(\"base\"), " + step + ".")
                .query("app")
                .plan();
        SourceFiles files = SourceFiles.of(BuildContext.open(context, notice -> {}));
        return new StepKey(PARENT, List.of())
                .addPart(
                        (Layer) plan.images().get(0).step().action(),
                        options.apply(BuildRequest.of(context, plan)).request(),
                        new StepSources(null, files, null, new DiskCache(cache)))
                .finish();
    }

    private String key(String step) throws IOException {
        return key(step, options -> options);
    }

    /** The constants are the keys that release 1.0.0 computes for these steps. */
    @Test
    void theCopiesThatAReleaseCachedAreReusedButNotItsRuns() throws IOException {
        assertThat(key("copy(\"none*\", \"/a\")"))
                .isEqualTo("3:6d9f410ec03ff2f5e3ecc73e328d81f8188e060adc7a987092c5583965488f59");
        assertThat(key("run(\"a\")"))
                .isNotEqualTo("3:462d9666ae60560aa5e08eb7809814c4ddc1eb211c9ca36aa714fa287505d795");
    }

    @Test
    void aScriptGoesByItsTextAndAMountByItsFiles() throws IOException {
        assertThat(key("script(\"#!/bin/sh\\na\")")).isNotEqualTo(key("script(\"#!/bin/sh\\nb\")"));
        String step = "mount(\"a\", \"/m\"), run(\"a\")";
        Files.writeString(context.resolve("a"), "one");
        String before = key(step);
        Files.writeString(context.resolve("b"), "not mounted");
        assertThat(key(step)).isEqualTo(before);
        Files.writeString(context.resolve("a"), "other");
        assertThat(key(step)).isNotEqualTo(before);
    }

    @Test
    void twoSpellingsOfOneStepShareAKey() throws IOException {
        assertThat(key("run(\"a\")::in_workdir(\"src/.\")")).isEqualTo(key("run(\"a\")::in_workdir(\"/src\")"));
    }

    @Test
    void theNetworkAndExtraHostsCountButTheValuesOfSecretsDoNot() throws IOException {
        String step = "run(\"a\")::with_secret(\"id\", \"/s\")";
        assertThat(key(step, options -> options.secrets(Map.of("id", new Secret(new byte[] {1})))))
                .isEqualTo(key(step));
        assertThat(key(step, options -> options.network(BuildRequest.Network.NONE)))
                .isNotEqualTo(key(step));
        assertThat(key(step, options -> options.extraHosts(Map.of("db", "127.0.0.1"))))
                .isNotEqualTo(key(step));
    }

    @Test
    void aCopyGoesByNamesModesAndContentButNotByTimes() throws IOException {
        Path file = Files.writeString(context.resolve("a"), "one");
        String step = "copy(\".\", \"/app\")";
        List<String> keys = new ArrayList<>(List.of(key(step)));
        Files.setLastModifiedTime(file, FileTime.from(Instant.EPOCH));
        assertThat(key(step)).isEqualTo(keys.get(0));

        Files.setLastModifiedTime(Files.writeString(file, "two"), FileTime.from(Instant.EPOCH));
        keys.add(key(step));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
        keys.add(key(step));
        Files.move(file, context.resolve("b"));
        keys.add(key(step));
        assertThat(keys).doesNotHaveDuplicates();
    }
}
