package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The embedded builder fetches and unpacks on its own, with no daemon. */
class EmbeddedSourcesIT {
    @Test
    void assemblesAnImageFromAReleaseArchiveAndACheckoutAndThenWorksOffline() throws IOException {
        Project project = Project.of("");
        String checksum = project.shell("""
                mkdir -p tool-1/bin; printf tool >tool-1/bin/tool; chmod 755 tool-1/bin/tool
                tar czf ../tool.tgz --owner=0 --group=0 tool-1; sha256sum ../tool.tgz | cut -c-64
                """).succeeds().out().strip();
        Path layout = project.outside("layout");
        List<String> digests;
        try (WebServer server = new WebServer().protect("/", "me", "hunter2")) {
            server.file("/tool.tgz", Files.readAllBytes(project.outside("tool.tgz")));
            String library =
                    new GitRepository(server, "/lib.git").shell("printf lib >lib.txt; commit lib; git rev-parse HEAD");
            String commit = new GitRepository(server, "/app.git").shell("""
                    printf '[submodule "lib"]\\npath = lib\\nurl = ../lib.git\\n' >.gitmodules; git add .
                    git update-index --add --cacheinfo 160000,%s,lib; git commit -qm app; git rev-parse HEAD
                    """.formatted(library));
            project.file("Modusfile", """
                    app :- git("%1$s/app.git", "%2$s", ["keep-git-dir"]),
                        download("%1$s/tool.tgz", "sha256:%3$s")::unpack("tool.tgz", "/opt"),
                        write("/etc/tool.conf", "on"),
                        set_annotation("release", "1").
                    """.formatted("http://me:hunter2@" + server.address(), commit, checksum));

            Result result = project.build("app", "-t", "app:1", "--output", "oci:" + layout)
                    .succeeds();
            assertThat(result.out() + result.err()).doesNotContain("hunter2");
            digests = result.digests();
        }

        ImageContent image = ImageContent.fromLayout(layout, "app:1");
        assertThat(image.text("/opt/tool-1/bin/tool")).isEqualTo("tool");
        assertThat(image.text("/lib/lib.txt")).isEqualTo("lib");
        assertThat(image.text("/etc/tool.conf")).isEqualTo("on");
        assertThat(layout.resolve("blobs").resolve(digests.get(0).replace(':', '/')))
                .content()
                .contains("\"annotations\":{\"release\":\"1\"}");
        assertThat(project.shell("grep -rl hunter2 ..").run().out().lines())
                .as("the files that hold the password, caches and store included")
                .singleElement()
                .asString()
                .endsWith("/Modusfile");
        assertThat(project.build("app", "--no-cache").succeeds().digests()).isEqualTo(digests);
    }
}
