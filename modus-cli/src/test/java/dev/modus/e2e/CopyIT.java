package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Awkward files and awkward destinations give, on every builder, what Dockerfile {@code COPY} gives. */
class CopyIT {
    private static final String BASE = """
            RUN mkdir -p /usr/lib /private/inner /stage/gone /stage/emptied && ln -s usr/lib /lib \\
             && ln -s /made/later /dangling && ln -s ../../../private /usr/up && ln -s /stage /to-stage \\
             && chmod 700 /private /private/inner && chown 12:34 /private /private/inner && echo old >/private/old \\
             && echo app:x:70:80::/:/bin/sh >>/etc/passwd && echo staff:x:90: >>/etc/group \\
             && cd /stage && echo 1 >gone/a && echo 2 >emptied/a && echo 3 >one && ln one two && chmod 4755 one \\
             && chown 5:6 emptied && ln -s /private/old absolute && mkfifo fifo
            RUN cd /stage && rm -r gone emptied/a && echo 4 >emptied/b
            """;

    private static final String FILES = """
            mkdir -p order/a links/real links/empty hard py/sub/none py/sub/deep nested/inner special dest-mode
            for name in order/a/b order/a.txt order/😀 order/Ａ größe.txt links/real/file nested/inner/new \\
              py/top.py py/top.txt py/sub/deep/x.py py/sub/none/x.txt hard/one dest-mode/file secret.key; do
              echo "$name" >"$name"
            done
            long=$(printf 'n%.0s' {1..120})
            mkdir -p "long/$long" && echo long >"long/$long/$long" && ln -s "$long/$long" long/link
            ln -s real links/dir && ln -s nowhere links/dangling && ln -s /links/real/file links/absolute
            ln -s ../../../links/real links/up && ln -s ../größe.txt links/umlaut
            ln hard/one hard/two && mkfifo special/fifo && chmod 2750 dest-mode && chmod 751 nested/inner
            printf '\\xef\\xbb\\xbf# a comment\\r\\n/secret.key\\r\\nModusfile\\r\\npy\\r\\n!**/*.py\\r\\n' >rules
            ln -s rules .dockerignore
            """;

    /** Each line is one copy: source, destination, then {@code base} as the source image, an owner or a mode. */
    private static final List<String> COPIES = """
            . /all
            größe.txt /
            hard/two /survivor
            links/dir /through-link
            links/up/file /clamped/
            links/absolute /named-as-the-link/
            links/*t* /wildcard-links/
            links/r*/f?l[a-z] /wildcard-directories/
            order/a* /wildcard-mixed/
            order/a.txt /lib/
            order /lib/deeper/still
            order/a.txt /tmp
            order/a.txt /dangling
            order/a.txt /usr/up/old
            nested /private
            dest-mode /new/dest-mode
            nested /chown/name chown=app
            order/a.txt /chown/number/ chown=3000000
            links /chown/pair chown=70:staff
            links/real /chmod/all chmod=4711
            /stage /from/directory base
            /to-stage/absolute /from/link base
            /stage/t* /from/wildcard/ base
            /private /from/owned base
            """.lines().toList();

    private static Engine engine;
    private static Project project;
    private static ImageContent oracle;

    @BeforeAll
    static void buildTheDockerfile() {
        engine = Engine.of(Flavour.NEWEST);
        String base = engine.registry() + "/copy-base";
        engine.docker("buildx", "build", "-t", base, "-")
                .stdin("FROM " + engine.base("alpine") + "\n" + BASE)
                .succeeds();
        engine.docker("push", base).succeeds();
        project =
                Project.of("""
                base :- from("%s").
                copies :- %s.
                app("layers") :- base, copies.
                app("merged") :- base, copies::merge.
                fails("directory over link") :- base, copy("clash/1", "/").
                fails("file over directory") :- base, copy("clash/2", "/").
                fails("below a file") :- base, copy("größe.txt", "/etc/passwd/x").
                fails("ignored") :- base, copy("secret.key", "/").
                fails("dangling") :- base, copy("links/dangling", "/").
                fails("deleted") :- base, base::copy("/stage/gone", "/").
                fails("no such user") :- base, copy("größe.txt", "/")::chown("ghost").
                """.formatted(base, COPIES.stream().map(CopyIT::step).collect(Collectors.joining(",\n"))));
        project.file("clash/1/lib/file", "")
                .file("clash/2/private", "")
                .shell(FILES)
                .env("LC_ALL", "C.UTF-8")
                .succeeds();
        Io.run(() -> ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(project.path("special/socket")))
                .close());
        engine.docker("buildx", "build", "-t", "copy-oracle", "-f", "-", project.dir())
                .stdin("FROM " + base + " AS base\nFROM base\n"
                        + COPIES.stream().map(CopyIT::instruction).collect(Collectors.joining("\n")))
                .succeeds();
        oracle = engine.image("copy-oracle");
    }

    private static String step(String copy) {
        String[] words = (copy + " ").split(" ", -1);
        String call = "copy(\"%s\", \"%s\")".formatted(words[0], words[1]);
        if (words[2].equals("base")) {
            return "base::" + call;
        }
        // Docker gives the mode to the directories that it makes too, which ::chmod does only when it is asked to.
        return call
                + words[2].replaceAll("chown=(.+)", "::chown(\"$1\")")
                        .replaceAll("chmod=(.+)", "::chmod(\"$1\", [\"parents\"])");
    }

    private static String instruction(String copy) {
        String[] words = (copy + " ").split(" ", -1);
        String flag = words[2].replace("base", "from=base").replaceAll(".+", "--$0");
        return "COPY %s %s %s".formatted(flag, words[0], words[1]);
    }

    /** In the C locale, and with the context named through a link. */
    @TestFactory
    Stream<DynamicTest> givesDockersFiles() {
        Path link = Io.get(() -> Files.createSymbolicLink(project.outside("linked"), project.dir()));
        return Stream.of("embedded", "docker", "buildkit")
                .map(backend -> dynamicTest(backend, () -> {
                    Path layout = project.outside(backend);
                    project.modus(
                                    "build",
                                    link,
                                    "app(X)",
                                    "--backend",
                                    backend,
                                    "-t",
                                    "copy:${X}",
                                    "--output",
                                    "oci:" + layout)
                            .on(engine)
                            .env("LC_ALL", "C")
                            .succeeds();
                    ImageContent layered = ImageContent.fromLayout(layout, "copy:layers");
                    ImageContent merged = ImageContent.fromLayout(layout, "copy:merged");
                    assertThat(files(layered)).containsExactlyInAnyOrderEntriesOf(files(oracle));
                    assertThat(files(merged)).containsExactlyInAnyOrderEntriesOf(files(oracle));
                    assertThat(layered.layerCount()).isEqualTo(oracle.layerCount());
                    assertThat(merged.layerCount()).isEqualTo(oracle.layerCount() - COPIES.size() + 1);
                    assertThat(layered.files()).containsKey("/all/py/sub/deep/x.py");
                    assertThat(layered.files())
                            .doesNotContainKeys("/all/secret.key", "/all/Modusfile", "/all/py/sub/none");
                }));
    }

    private static SortedMap<String, ImageContent.ImageFile> files(ImageContent image) {
        SortedMap<String, ImageContent.ImageFile> files = new TreeMap<>(image.files());
        files.keySet().removeIf(path -> path.startsWith("/bin/"));
        return files;
    }

    @ParameterizedTest
    @ValueSource(strings = {"embedded", "docker", "buildkit"})
    void failsWhereDockerFails(String backend) {
        Result result = project.build("fails(X)", "--backend", backend, "--keep-going")
                .on(engine)
                .fails();
        assertThat(result.json()).isEmpty();
        assertThat(result.err()).contains("/lib", "/private", "/etc/passwd", ".dockerignore", "ghost", "/stage/gone");
    }

    @ParameterizedTest
    @ValueSource(strings = {"embedded", "docker", "buildkit"})
    void goesByContentAndNeverByMtime(String backend) {
        String modusfile = "app :- from(\"scratch\"), copy(\"version\", \"/\").";
        Project first = Project.of(modusfile).file("version", "one");
        Project second = Project.of(modusfile).file("version", "two");
        String build = "modus build %s app --json --backend " + backend + " | jq -r '.[0].digest'\n";
        Result result = first.shell("touch -d @1000 version %s/version\n".formatted(second.dir())
                        + build.formatted(".")
                        + "touch version\n"
                        + build.formatted(".")
                        + "printf new >version; touch -d @1000 version\n"
                        + build.formatted(". --output files:../new")
                        + build.formatted(second.dir() + " --output files:../two")
                        + "cat ../new/*/version ../two/*/version")
                .on(engine)
                .succeeds();
        List<String> lines = result.out().lines().toList();
        assertThat(lines.get(1)).as("after a touch").isEqualTo(lines.get(0));
        assertThat(lines.get(4)).isEqualTo("newtwo");
    }
}
