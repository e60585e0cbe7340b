package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builds through BuildKit that are cut short, from either end. Each ends with its cause and leaves nothing in the way. */
class BuildKitFaultsIT {
    private static final String COPY_ALL = "app :- from(\"scratch\"), copy(\"src\", \"/\").";

    private final String tag = "fault-" + UUID.randomUUID();

    @ParameterizedTest
    @CsvSource({"INT, 130", "KILL, 137"})
    void aSignalDuringAStepStopsTheStep(String signal, int exit) {
        Engine engine = Engine.of(Flavour.NEWEST);
        String seconds = "600." + ThreadLocalRandom.current().nextInt(1_000_000);
        try (Running build = sleeper(seconds).on(engine).start()) {
            Io.await(() -> "the step to start", () -> isSleeping(seconds));
            build.signal(signal).await().exits(exit);
        }
        Io.await(() -> "the step to end", () -> !isSleeping(seconds));
        assertThat(engine.docker("images", "-q", tag).succeeds().out()).isEmpty();
    }

    private Command sleeper(String seconds) {
        String step = "echo step-$((6 * 7)); exec /bin/sleep " + seconds;
        return Project.of("app :- from(\"alpine\"), run(\"" + step + "\").").build("app", "-v", "-t", tag);
    }

    private static boolean isSleeping(String seconds) {
        return ProcessHandle.allProcesses()
                .anyMatch(process -> List.of(process.info().arguments().orElse(new String[0]))
                        .equals(List.of(seconds)));
    }

    @ParameterizedTest
    @CsvSource({"INT, 130", "KILL, 137"})
    void aSignalDuringATransferLeavesNoPartOfAFile(String signal, int exit) {
        Engine engine = Engine.any();
        Project project = Project.of(COPY_ALL).file("src/small", "small");
        project.shell("truncate -s 4G src/large").succeeds();
        try (Running build = project.build("app", "-v", "-t", tag).on(engine).start()) {
            build.awaitOutput("send the context").signal(signal).await().exits(exit);
        }
        assertThat(engine.docker("images", "-q", tag).succeeds().out()).isEmpty();

        project.file("src/large", "now small")
                .build("app", "-t", tag)
                .on(engine)
                .succeeds();
        assertThat(engine.image(tag).text("/large")).isEqualTo("now small");
    }

    @Test
    void aFileThatChangesWhileItIsSentIsNamed() {
        Engine engine = Engine.any();
        Project project = Project.of(COPY_ALL).file("src/small", "small");
        project.shell("truncate -s 4G src/large").succeeds();
        try (Running build = project.build("app", "-t", tag).on(engine).start()) {
            String descriptors = "/proc/" + build.pid() + "/fd";
            Io.await(
                    () -> "the file to be opened",
                    () -> Command.of("ls", "-l", descriptors).run().out().contains("src/large"));
            project.file("src/large", "cut short");
            assertThat(build.await().exits(1).err()).contains("large\" changed");
        }

        project.build("app", "-t", tag).on(engine).succeeds();
        assertThat(engine.image(tag).text("/large")).isEqualTo("cut short");
    }

    @Test
    void anUnreadableFileIsNamed() {
        Command build = Project.of(COPY_ALL)
                .file("src/locked", "locked", "---------")
                .build("app")
                .on(Engine.any());
        if (System.getProperty("user.name").equals("root")) {
            build.under("setpriv", "--bounding-set=-dac_override,-dac_read_search", "--inh-caps=-all");
        }
        assertThat(build.fails().err()).contains("src/locked", "permission denied");
    }

    @Test
    void anEngineThatFreezesOrDiesIsReported() {
        try (Engine engine = Engine.start(Flavour.NEWEST)) {
            try (Running build = sleeper("60").on(engine).start()) {
                build.awaitOutput("step-42");
                Running.signal("STOP", engine.pid());
                assertThat(build.await().exits(1).err()).contains("stopped answering");
            } finally {
                Running.signal("CONT", engine.pid());
            }
            try (Running build = sleeper("5").on(engine).start()) {
                build.awaitOutput("step-42");
                Running.signal("KILL", engine.pid());
                assertThat(build.await().exits(1).err()).contains("lost the connection", engine.host());
            }
        }
    }

    @Test
    void eightBuildsAtOnceEachGetTheirOwnContext() {
        Engine engine = Engine.any();
        String modusfile = "app :- from(\"alpine\"), run(\"echo " + tag + " >/shared\"), copy(\"own\", \"/\").";
        List<Running> builds = new ArrayList<>();
        try {
            for (int i = 0; i < 8; i++) {
                Project project = Project.of(modusfile).file("own", "build " + i);
                builds.add(project.build("app", "-t", tag + ":" + i).on(engine).start());
            }
            List<ImageContent> images = engine.images(builds.stream()
                    .map(build -> build.await().exits(0).digests().get(0))
                    .toList());
            for (int i = 0; i < 8; i++) {
                assertThat(images.get(i).text("/own")).isEqualTo("build " + i);
            }
        } finally {
            builds.forEach(Running::close);
        }
    }
}
