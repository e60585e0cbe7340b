package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** What the cases of {@code instructions.yaml} read: files, a base, downloads, a repository, a secret and an agent. */
final class InstructionInputs implements AutoCloseable {
    private static final String BASE = """
            FROM alpine
            RUN echo app:x:1500:1600::/home/app:/bin/sh >>/etc/passwd && echo staff:x:1600: >>/etc/group
            ENV APP_HOME=/opt/app APP_USER=app PORTS="80 53/udp" SIGNAL=SIGQUIT ARCHIVE=tool-1.2.tar.gz EMPTY= SPACED="a  'b'"
            SHELL ["/bin/env", "SHELL_OF=base", "/bin/sh", "-c"]
            """;

    private static final String FILES = """
            umask 022
            mkdir -p project/{tree/sub,tree/docs,archives} named/sub packed/{bin,empty}
            echo token >token; echo named >named/file; echo deep >named/sub/deep
            echo hidden >named/hidden; echo hidden >named/.dockerignore
            echo tool >packed/bin/tool; chmod 4750 packed/bin/tool; echo data >packed/data
            ln -s bin/tool packed/link; ln packed/data packed/hard
            tar -C packed --sort=name --mtime=2024-01-01 --owner=12 --group=34 --numeric-owner -cf project/archives/a.tar \\
              bin data empty hard link
            cd project
            gzip -nk archives/a.tar; bzip2 -k archives/a.tar; xz -k archives/a.tar; zstd -q archives/a.tar
            printf 'Modusfile\\nDockerfile\\n**/ignored\\n' >.dockerignore
            for file in a.txt b.txt tree/{top,ignored,notes.md,sub/deep,sub/more.md,docs/guide}; do echo $file >$file; done
            chmod 600 b.txt; chmod 755 tree/top; ln -s sub/deep tree/link
            """;

    private static final String COMMITS = """
            mkdir sub; echo one >version; echo deep >sub/deep; echo tool >tool; chmod +x tool; ln -s sub/deep link
            commit one; git tag -a -m v1 v1
            git checkout -q -b topic; echo topic >version; commit topic
            git checkout -q main; echo two >version; commit two
            git rev-parse topic
            """;

    private static final String DOWNLOAD = "downloaded\n";

    private final Path home = Io.tempDir();
    private final WebServer web = new WebServer();
    private final String commit;
    private final Running agent;

    InstructionInputs() {
        Command.shell(FILES).in(home).succeeds();
        web.file("/files/note.txt", DOWNLOAD)
                .file("/files/two words", "spaced\n")
                .file("/files/a.tar.gz", Io.get(() -> Files.readAllBytes(home.resolve("project/archives/a.tar.gz"))))
                .redirect("/latest", "/files/note.txt")
                .file("/private/key.txt", "private\n")
                .protect("/private/", "user", "hunter2");
        commit = new GitRepository(web, "/app.git").shell(COMMITS);
        agent = Command.of("ssh-agent", "-D", "-a", home.resolve("agent"))
                .start()
                .awaitOutput("SSH_AUTH_SOCK");
    }

    /** Holds the secret and the named folder. */
    Path folder() {
        return home;
    }

    WebServer web() {
        return web;
    }

    /** A digest of a text together with these inputs. It is the same in every run of the tests. */
    static String fingerprint(String text) {
        return sha256(BASE + FILES + COMMITS + DOWNLOAD + text);
    }

    /** The build context with a Modusfile. The engine gets the base, and a way to the web server. */
    Project project(String modusfile, Engine engine) {
        web.into(engine);
        if (engine.docker("image", "inspect", base(engine)).run().exit() != 0) {
            engine.docker("buildx", "build", "--load", "--provenance=false", "-t", base(engine), "-")
                    .stdin(BASE)
                    .succeeds();
            engine.docker("push", base(engine)).succeeds();
        }
        Project project = Project.of(filledIn(modusfile, engine));
        Command.of("cp", "-a", home.resolve("project") + "/.", project.dir()).succeeds();
        return project;
    }

    /** Replaces the placeholders that {@code instructions.yaml} lists. */
    String filledIn(String text, Engine engine) {
        return text.replace("@ALPINE@", engine.base("alpine"))
                .replace("@BASE@", base(engine))
                .replace("@WEB@", web.address())
                .replace("@SHA256@", sha256(DOWNLOAD))
                .replace("@COMMIT@", commit);
    }

    Map<String, String> contexts(Engine engine) {
        return Map.of("folder", home.resolve("named").toString(), "image", "docker-image://" + base(engine));
    }

    List<String> contextFlags(Engine engine) {
        return contexts(engine).entrySet().stream()
                .map(context -> "--build-context=" + context)
                .toList();
    }

    /** The value of {@code --secret}. */
    String secret() {
        return "id=token,src=" + home.resolve("token");
    }

    /** The value of {@code --ssh}. */
    String ssh() {
        return "default=" + home.resolve("agent");
    }

    private static String base(Engine engine) {
        return engine.base("configured:" + sha256(BASE).substring(0, 12));
    }

    private static String sha256(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        agent.close();
        web.close();
    }
}
