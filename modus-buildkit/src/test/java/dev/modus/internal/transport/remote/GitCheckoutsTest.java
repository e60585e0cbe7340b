package dev.modus.internal.transport.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.internal.transport.net.Programs;
import dev.modus.plan.Git;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class GitCheckoutsTest {
    @TempDir
    Path home;

    private Path repository;
    private GitCheckouts checkouts;
    private String first;

    @BeforeEach
    void makeARepository() throws Exception {
        repository = Files.createDirectory(home.resolve("repository"));
        first = shell("""
                git init -q -b trunk
                echo one >file; echo file >.dockerignore; echo >tool; chmod +x tool
                git add .; git commit -qm one; git tag -am one v1; git tag both
                echo two >file; git commit -qam two; git branch both
                git rev-parse HEAD~
                """);
        Files.writeString(home.resolve(".gitconfig"), "[core]\nautocrlf = true\n");
        checkouts = new GitCheckouts(
                home.resolve("cache"),
                Map.of(
                        "PATH",
                        System.getenv("PATH"),
                        "HOME",
                        home.toString(),
                        "GIT_DIR",
                        home.resolve("other").toString()));
    }

    @ParameterizedTest
    @CsvSource({"'', two", "trunk, two", "v1, one", "both, two", "refs/tags/both, one"})
    void findsBranchesAndTags(String ref, String text) throws Exception {
        try (InputStream file = fetch(ref, false).tree().find("/file").content().open()) {
            assertThat(file).hasBinaryContent((text + "\n").getBytes(UTF_8));
        }
    }

    @Test
    void aCachedCommitNeedsNoRemote() throws Exception {
        assertThat(checkouts.commit(new Git(repository.toUri().toString(), "v1", false)))
                .isEqualTo(first);
        assertThat(fetch(first, false).cached()).isFalse();
        Files.move(repository, home.resolve("gone"));

        assertThat(fetch(first, false).tree().descendants("/"))
                .extracting(entry -> entry.path() + " " + Integer.toOctalString(entry.mode()))
                .containsExactly("/.dockerignore 644", "/file 644", "/tool 755");
    }

    @Test
    void keepsTheGitDirectoryIfAsked() throws Exception {
        assertThat(fetch("v1", false).tree().find("/.git")).isNull();
        try (InputStream head =
                fetch("v1", true).tree().find("/.git/HEAD").content().open()) {
            assertThat(head).hasContent(first);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "none, has no branch or tag \"none\"",
        "--help, has no branch or tag",
        "1111111111111111111111111111111111111111, has no commit"
    })
    void anUnknownRefNamesTheCauseAndLeavesNothingCached(String ref, String cause) {
        assertThatThrownBy(() -> fetch(ref, false)).hasMessageContaining(cause);
        assertThat(home.resolve("cache/git-v1")).isEmptyDirectory();
    }

    private Fetched fetch(String ref, boolean keepGitDir) throws Exception {
        return checkouts.fetch(new Git("file://" + repository, ref, keepGitDir));
    }

    private String shell(String script) throws Exception {
        String git = "git() { command git -c user.name=test -c user.email=test@example.com \"$@\"; }\n";
        Map<String, String> environment = Map.of("PATH", System.getenv("PATH"), "HOME", home.toString());
        Process shell = Programs.prepare(List.of("sh", "-ec", git + script), environment)
                .directory(repository.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(shell.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(shell.waitFor()).as(output).isZero();
        return output;
    }
}
