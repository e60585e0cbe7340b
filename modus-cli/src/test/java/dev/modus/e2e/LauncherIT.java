package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The launcher, in a checkout that was never built and in the unpacked tarball. */
class LauncherIT {
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private static Path installed;

    @BeforeAll
    static void unpackTheTarball() {
        installed = Io.tempDir();
        Command.shell("tar -xzf \"$0\"/modus-*.tar.gz --strip-components 1")
                .args(Checkout.JAR.getParent())
                .in(installed)
                .succeeds();
    }

    @Test
    void aFreshCheckoutBuildsItselfOnceAndAgainWhenASourceChanges() {
        Project clone = new Project();
        clone.shell("mkdir 'my clone' && tar -C \"$FROM\" -c --exclude=target --exclude=.git . | tar -xC 'my clone'")
                .env("FROM", Checkout.ROOT)
                .succeeds();

        List<Result> results;
        try (Running one = firstCommand(clone).start();
                Running two = firstCommand(clone).start()) {
            results = List.of(one.await().exits(0), two.await().exits(0));
        }

        assertThat(results)
                .filteredOn(result -> result.err().contains("modus.jar"))
                .hasSize(1);
        assertThat(results).allSatisfy(result -> {
            assertThat(result.out()).startsWith("ANSWER").contains("localhost/app:en", "localhost/app:fr");
            assertThat(result.err()).contains(clone.dataHome().toString(), "modus ls");
        });
        assertThat(clone.shell("'my clone/modus' --version")
                        .env("MODUS_JAR", null)
                        .succeeds()
                        .err())
                .isEmpty();

        clone.file("my clone/modus-core/src/main/java/Broken.java", "not Java");
        Result broken =
                clone.shell("'my clone/modus' --version").env("MODUS_JAR", null).fails();

        assertThat(broken.err()).contains("Broken.java", "could not be built");
        assertThat(broken.out()).isEmpty();
    }

    @Test
    void theTarballRunsThroughALinkWithItsArchive() {
        Project project = Project.copyOf("examples/hello").link("bin/m", installed + "/bin/modus");

        Result result =
                installed(project, "bin/m build . 'app(X)' --json=images.json").succeeds();

        assertThat(project.read("images.json")).contains("localhost/app:de");
        assertFromArchive(result, "dev.modus.cli.Main");
    }

    @Test
    void planningReadsNoClassFromTheJar() {
        Result result = installed(Project.copyOf("examples/matrix"), "\"$MODUS\" plan . 'app(X, Y)' --json")
                .succeeds();

        assertFromArchive(result, "dev.modus.render.PlanJson");
        assertThat(result.out().lines()).noneMatch(line -> line.contains(" source: file:"));
    }

    @Test
    void theArchiveLearnsFromABuildOnBuildKit() {
        Project project = Project.of("app :- from(\"scratch\").");

        Result second = installed(project, "\"$MODUS\" build . app >/dev/null; \"$MODUS\" build . app")
                .on(Engine.any())
                .succeeds();

        assertFromArchive(second, "dev.modus.internal.backend.buildkit.BuildKitBuild");
    }

    @Test
    void aChangedJavaGetsANewArchive() {
        Project project = new Project();
        installed(project, "\"$MODUS\" --version").succeeds();

        Result result = installed(project, "\"$MODUS\" --version")
                .env("JAVA_HOME", JavaStandIn.home())
                .succeeds();

        assertFromArchive(result, "dev.modus.cli.Main");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void aReadOnlyInstallKeepsItsArchiveInTheUsersCache() {
        Project project = new Project();
        Command.of("rm", "-rf", installed.resolve("lib/cds")).succeeds();
        // Root may write anywhere but on a read-only mount.
        Command command = ROOT
                ? installed(project, "mount --bind -o ro \"$LIB\" \"$LIB\"; \"$MODUS\" --version")
                        .under("unshare", "--mount")
                : installed(project, "chmod a-w \"$LIB\"; \"$MODUS\" --version; chmod u+w \"$LIB\"");

        Result result = command.env("LIB", installed.resolve("lib")).succeeds();

        assertFromArchive(result, "dev.modus.cli.Main");
        assertThat(result.err()).isEmpty();
        assertThat(project.outside("cache/modus/cds/modus.jsa")).exists();
    }

    @Test
    void theTarballHasCompletionAndManPages() {
        Result completed = Command.of("bash", "-c", """
                        source share/bash-completion/completions/modus
                        COMP_WORDS=(modus build --no-c) COMP_CWORD=2 COMP_LINE='modus build --no-c'
                        _complete_modus 2>/dev/null; echo "${COMPREPLY[@]}"
                        """).in(installed).succeeds();
        Result page = Command.of("man", "--warnings", "-l", "share/man/man1/modus-build.1")
                .in(installed)
                .succeeds();

        assertThat(completed.out().strip()).isEqualTo("--no-cache");
        assertThat(page.out()).contains("SYNOPSIS", "--keep-going", "EXAMPLES");
        assertThat(page.err()).isEmpty();
        assertThat(installed.resolve("share/man/man1/modus.1")).content().contains("transpile");
    }

    @Test
    void pipesAndNamesPassThroughInAnyLocale() {
        Project project = new Project().file("größe.txt", "42");

        project.shell("""
                        rule='app(X) :- from("scratch"), copy(X, "/").'
                        modus build . 'app("größe.txt")' -f <(echo "$rule") -o files:../one
                        modus build . 'app("größe.txt")' -f - -o files:../two <<<"$rule"
                        java -jar "$MODUS_JAR" plan . 'app("größe.txt")' -f - <<<"$rule" | grep größe.txt
                        [[ $(cat ../{one,two}/*/größe.txt) == 4242 ]]
                        """).env("LC_ALL", "C").succeeds();
    }

    @Test
    void aMissingJavaIsNamed() {
        Result result =
                new Project().modus("--version").env("JAVA_HOME", "/nowhere").fails();

        assertThat(result.err()).contains("JAVA_HOME", "Java 17");
    }

    private static void assertFromArchive(Result result, String type) {
        assertThat(result.out().lines().filter(line -> line.contains(" " + type + " source")))
                .singleElement()
                .asString()
                .endsWith("shared objects file");
    }

    /** The README's, on a machine with no engine: root can have an empty {@code /run}, where one would listen. */
    private static Command firstCommand(Project clone) {
        String first = "cd 'my clone'; ./modus build examples/hello 'app(X)'";
        Command command = ROOT
                ? clone.shell("mount -t tmpfs tmpfs /run; " + first)
                        .under("unshare", "--mount")
                        .env("MODUS_BACKEND", null)
                : clone.shell(first);
        return command.env("MODUS_JAR", null).env("XDG_RUNTIME_DIR", null);
    }

    /** A script in which {@code $MODUS} is the installed launcher, and Java says where each class came from. */
    private static Command installed(Project project, String script) {
        return project.shell(script)
                .env("MODUS_JAR", null)
                .env("MODUS", installed.resolve("bin/modus"))
                .env("MODUS_JAVA_OPTS", "-Xlog:class+load");
    }
}
