package dev.modus.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** On BuildKit, a merge with runs is a script. It must give the files that its parts give alone, with either {@code cp}. */
class MergeIT {
    @TestFactory
    Stream<DynamicNode> withBusyBox() {
        return compare(Engine.of(Flavour.DOCKER20), cases("tools :- from(\"alpine\")."));
    }

    @TestFactory
    Stream<DynamicNode> withDashAndCoreutils() {
        Project project = cases("tools :- from(\"alpine\"), copy(\"tools\", \"/\").");
        return compare(Engine.of(Flavour.NEWEST_CONTAINERD), withHostTools(project, "cp mkdir chown readlink rm"));
    }

    @Test
    void needsOnlyShAndCpAndSaysWhatElseIsMissing() {
        Project project =
                withHostTools(Project.of("""
                bare :- from("scratch"), copy("tools", "/").
                app("bare") :- bare, (copy("a.txt", "/bin/a"), run("read a </bin/a; echo $a >/b"))::merge.
                app("scratch") :- from("scratch"), (copy("tools", "/"), run("echo ran >/b"))::merge.
                app("mkdir") :- bare, (run(":"),
                    copy("a.txt", "/missing/a"))::merge.
                app("run") :- bare, (run("echo first"), copy("a.txt", "/"),
                    run("printf second; exit 7"), run("echo third"))::merge.
                app("dev") :- bare, (run(":"), copy("root", "/"))::merge.
                """), "cp").file("a.txt", "a\n").file("root/dev/own", "");
        Engine engine = Engine.any();
        Result result = project.build("app(X)", "--keep-going", "-t", "merge-needs:${X}")
                .on(engine)
                .fails();

        assertThat(result.err())
                .contains("Modusfile:5:5", "the image has no mkdir", "move this step out of the merge")
                .contains("Modusfile:7:5", "exit code 7", "second")
                .contains("/dev/own would be lost")
                .doesNotContain("of the merge failed");
        List<ImageContent> images = engine.images(List.of("merge-needs:bare", "merge-needs:scratch"));
        assertThat(images.get(0).text("/b")).isEqualTo("a\n");
        assertThat(images.get(0).layerCount()).isEqualTo(2);
        assertThat(images.get(1).text("/b")).isEqualTo("ran\n");
        assertThat(images.get(1).layerCount()).isEqualTo(1);
    }

    /** Puts this machine's {@code sh}, some programs and their libraries in the folder {@code tools}. */
    private static Project withHostTools(Project project, String programs) {
        project.shell("""
                mkdir -p tools/bin
                for name in sh %s; do
                  cp "/bin/$name" tools/bin/
                  ldd "/bin/$name" | grep -o '/[^ ]*' | xargs cp -L --parents -t tools
                done
                """.formatted(programs)).succeeds();
        return project;
    }

    private static Project cases(String tools) {
        byte[] rules = Io.get(
                () -> MergeIT.class.getResourceAsStream("merges.Modusfile").readAllBytes());
        Project project = Project.of(new String(rules, UTF_8) + tools)
                .file("a.txt", "a", "rw-r-----")
                .file("-odd 'name' $(id).txt", "odd")
                .file("dir/.hidden", "hidden")
                .file("dir/..dots", "dots")
                .file("dir/sub/tool", "tool", "rwxr-x---")
                .link("dir/link", "/missing")
                .file("only/inner/file", "file")
                .file("passwd", "root:x:0:0::/:/bin/sh\nguest:x:55:66::/:/bin/sh\n")
                .link("to-a", "a.txt")
                .link("to-dir", "dir");
        Io.run(() -> Files.createDirectory(project.path("empty")));
        return project;
    }

    private static Stream<DynamicNode> compare(Engine engine, Project project) {
        Result result =
                project.build("case(X, Y)", "-t", "merge:${X}-${Y}").on(engine).succeeds();
        List<ImageContent> images = engine.images(result.digests());
        Map<String, ImageContent> plain = new HashMap<>();
        Map<String, ImageContent> merged = new HashMap<>();
        for (int i = 0; i < images.size(); i++) {
            JsonNode args = result.json().get(i).get("args");
            (args.get(1).asText().equals("plain") ? plain : merged)
                    .put(args.get(0).asText(), images.get(i));
        }
        assertThat(merged).isNotEmpty();
        return merged.keySet().stream()
                .sorted()
                .map(name -> dynamicTest(name, () -> {
                    assertThat(differences(plain.get(name), merged.get(name)))
                            .as("%s: without the merge (-) and with it (+)", name)
                            .isEmpty();
                    assertThat(merged.get(name).layerCount())
                            .isEqualTo(plain.get("base").layerCount() + 1);
                }));
    }

    private static List<String> differences(ImageContent plain, ImageContent merged) {
        List<String> lines = new ArrayList<>();
        plain.files().entrySet().stream()
                .filter(file -> !merged.files().entrySet().contains(file))
                .forEach(file -> lines.add("\n- " + file));
        merged.files().entrySet().stream()
                .filter(file -> !plain.files().entrySet().contains(file))
                .forEach(file -> lines.add("\n+ " + file));
        return lines;
    }
}
