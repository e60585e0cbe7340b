package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Names and attributes that are not UTF-8, from a base whose layer ends with no padding. A character is one byte. */
class OddFilesIT {
    private static final String CAP_SETUID = "SCHILY.xattr.security.capability=\1\0\0\2\200" + "\0".repeat(15);

    private static final String LIST = """
            cd ../files/* && export LC_ALL=C
            for path in $(find * ! -type d | sort); do
              if [ -L $path ]; then echo "$path -> $(readlink $path)"; else echo "$path $(stat -c %h $path) $(<$path)"; fi
            done | sed 's/\\xe9/<e9>/g; s/\\xe8/<e8>/g'
            """;

    /** The Engine API is tried on every engine, since old ones pass names through JSON. */
    static List<Backend> backends() {
        List<Backend> all = new ArrayList<>(Backend.all());
        all.removeIf(backend -> backend.name().equals("docker"));
        Engine.all().forEach(engine -> all.add(new Backend("docker", engine)));
        return all;
    }

    private static byte[] layer() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var tar = new TarArchiveOutputStream(bytes, "ISO-8859-1")) {
            add(tar, '5', "odd/", "");
            add(tar, '0', "odd/cafè", "grave");
            add(tar, '0', "odd/café", "acute");
            add(tar, '1', "odd/hard", "odd/café");
            add(tar, '2', "odd/soft", "cafè");
            add(tar, '2', "odd/slash", "é/");
            add(tar, '5', "odd/é/", "");
            add(tar, '0', "odd/é/inner", "inner");
            add(tar, 'x', "pax", "57 " + CAP_SETUID + "\n");
            add(tar, '0', "capable", "!");
        }
        return Arrays.copyOf(bytes.toByteArray(), bytes.size() - 1024 - 511);
    }

    private static void add(TarArchiveOutputStream tar, char type, String name, String text) throws IOException {
        boolean link = type == '1' || type == '2';
        TarArchiveEntry header = new TarArchiveEntry(name, (byte) type);
        header.setLinkName(link ? text : "");
        header.setSize(link ? 0 : text.length());
        tar.putArchiveEntry(header);
        tar.write(text.getBytes(ISO_8859_1), 0, (int) header.getSize());
        tar.closeArchiveEntry();
    }

    private static String pushBase(Backend backend) throws IOException {
        Path folder = Io.tempDir();
        Files.write(folder.resolve("layer"), layer());
        String name = backend.engine().registry() + "/odd-files";
        Command.of(
                        "skopeo",
                        "copy",
                        "--dest-tls-verify=false",
                        "tarball:" + folder.resolve("layer"),
                        "docker://" + name)
                .succeeds();
        return name;
    }

    private static Command build(Backend backend, Project project) {
        return backend.build(project, "app", "--no-cache", "--output", "files:../files", "--output", "oci:../layout");
    }

    private static String files(Backend backend, Project project) {
        build(backend, project).succeeds();
        return project.shell(LIST).succeeds().out();
    }

    @ParameterizedTest
    @MethodSource("backends")
    void aCopyFromAnImageKeepsEveryByte(Backend backend) throws IOException {
        Project project = Project.of("""
                base :- from("%s").
                app :- from("scratch"), (base::copy("/odd", "/all"), base::copy("/odd/caf?", "/matched/"),
                    base::copy("/odd/soft", "/followed"), base::copy("/odd/slash", "/entered"),
                    base::copy("/capable", "/capable")).
                """.formatted(pushBase(backend)));
        assertThat(files(backend, project)).isEqualTo("""
                all/caf<e8> 1 grave
                all/caf<e9> 2 acute
                all/hard 2 acute
                all/slash -> <e9>/
                all/soft -> caf<e8>
                all/<e9>/inner 1 inner
                capable 1 !
                entered/inner 1 inner
                followed 1 grave
                matched/caf<e8> 1 grave
                matched/caf<e9> 1 acute
                """);
        project.shell("gzip -dcf ../layout/blobs/sha256/* >../blobs").succeeds();
        assertThat(Files.readString(project.outside("blobs"), ISO_8859_1).contains(CAP_SETUID))
                .as("a layer has the capability")
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("backends")
    void aCopyFromTheContextKeepsEveryByteOrNamesTheFile(Backend backend) {
        Project project = Project.of("""
                app :- from("scratch"), copy("odd", "/all"), copy("odd/caf?", "/matched/").
                """);
        project.shell("""
                mkdir odd && cd odd && echo acute >$'caf\\xe9' && echo grave >$'caf\\xe8'
                ln $'caf\\xe9' hard && ln -s $'caf\\xe8' soft
                """).succeeds();
        if (backend.name().equals("buildkit") && !backend.engine().is(Flavour.DOCKER20)) {
            Result result = build(backend, project).run();
            // The protocol of recent versions has no room for such a name.
            if (result.exit() != 0) {
                assertThat(result.exits(1).err()).contains("\"odd/caf\\xe8\" has a name or target that is not UTF-8");
                return;
            }
        }
        assertThat(files(backend, project)).isEqualTo("""
                all/caf<e8> 1 grave
                all/caf<e9> 2 acute
                all/hard 2 acute
                all/soft -> caf<e8>
                matched/caf<e8> 1 grave
                matched/caf<e9> 1 acute
                """);
    }
}
