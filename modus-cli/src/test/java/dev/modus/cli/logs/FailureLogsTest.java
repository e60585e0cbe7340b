package dev.modus.cli.logs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.cli.terminal.Matrix;
import dev.modus.cli.terminal.TaskLabels;
import dev.modus.plan.Plan;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailureLogsTest {
    private final List<Plan> plans =
            Matrix.plans("app :- from(\"x\"), run(\"make\").", "app", "linux/amd64", "linux/arm64");
    private final List<Task> tasks = Matrix.runs(plans);

    @TempDir
    Path folder;

    private FailureLogs logs(Path place) {
        return new FailureLogs(place, new TaskLabels(plans));
    }

    private StepFailure failure(int platform) {
        return new StepFailure(
                tasks.get(platform).step(), "exit code 1", plans.get(platform).images(), List.of());
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }

    @Test
    void eachFailureFindsItsOwnPrivateFile() throws IOException {
        FailureLogs logs = logs(folder);
        logs.add(tasks.get(0), "on amd \u001b[31mhttps://me:hunter2@example.com/");
        logs.add(tasks.get(1), "on arm");
        Path amd = logs.save(tasks.get(0));
        Path arm = logs.save(tasks.get(1));

        assertThat(logs.whereabouts(failure(0))).isEqualTo("its whole output is in " + amd);
        assertThat(logs.whereabouts(failure(1))).isEqualTo("its whole output is in " + arm);
        assertThat(amd)
                .hasContent("# [app linux/amd64] run(\"make\")\n# Modusfile:1:19\non amd https://****@example.com/");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(amd)))
                .isEqualTo("rw-------");
    }

    @Test
    void aFloodKeepsItsStartAndItsEndAndASuccessKeepsNothing() throws IOException {
        FailureLogs logs = logs(folder);
        String padding = "x".repeat(10_000);
        for (int i = 0; i < 4000; i++) {
            logs.add(tasks.get(0), i + padding);
        }
        logs.add(tasks.get(1), padding.repeat(100));
        logs.discard(tasks.get(1));
        Path file = logs.save(tasks.get(0));

        List<String> lines = Files.readAllLines(file).stream()
                .map(line -> line.replace(padding, ""))
                .toList();
        int kept = lines.size() - 3;
        assertThat(lines).containsSequence("0", "1").endsWith("3998", "3999");
        assertThat(lines).anyMatch(line -> line.startsWith("# Modus left out " + (4000 - kept) + " lines"));
        assertThat(Files.size(file)).isBetween(31L << 20, 33L << 20);
        assertThat(logs.whereabouts(failure(0))).doesNotContain("whole");
        assertThat(files()).containsExactly(file);
    }

    @Test
    void theOldestLogsMakeRoom() throws IOException {
        for (int i = 0; i < LogFolder.MAX_FILES; i++) {
            Files.setLastModifiedTime(Files.createFile(folder.resolve(i + ".log")), FileTime.fromMillis(1000L * i));
        }
        FailureLogs logs = logs(folder);
        logs.add(tasks.get(0), "line");
        logs.save(tasks.get(0));
        assertThat(files()).hasSize(LogFolder.MAX_FILES).doesNotContain(folder.resolve("0.log"));

        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("7.log").toFile(), "rw")) {
            sparse.setLength(LogFolder.MAX_BYTES);
        }
        logs.add(tasks.get(1), "line");
        logs.save(tasks.get(1));
        assertThat(files()).doesNotContain(folder.resolve("7.log"));
    }

    @Test
    void aFolderThatCannotBeWrittenIsNamedInTheError() throws IOException {
        Path place = Files.createFile(folder.resolve("file")).resolve("logs");
        FailureLogs logs = logs(place);
        logs.add(tasks.get(0), "x".repeat(1 << 20));

        assertThat(logs.save(tasks.get(0))).isNull();
        assertThat(logs.whereabouts(failure(0))).contains("could not be kept in " + place);
    }
}
