package dev.modus.e2e;

import com.fasterxml.jackson.databind.JsonNode;
import dev.modus.internal.util.Text;
import java.util.ArrayList;
import java.util.List;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** One image that {@code behaviour.yaml} describes: a case as it is written, or with its steps merged. */
record Behaviour(String name, boolean merged, JsonNode data) {
    static final String TRICKY = "-n 'a' \"b\" $(id) `id` ${A} \\ * ; # é";
    static final String HOSTILE = TRICKY + "\nsecond line";

    static List<Behaviour> all() {
        JsonNode cases = Result.JSON.valueToTree(new Load(LoadSettings.builder().build())
                .loadFromInputStream(Behaviour.class.getResourceAsStream("behaviour.yaml")));
        List<Behaviour> all = new ArrayList<>();
        for (var entry : cases.properties()) {
            all.add(new Behaviour(entry.getKey(), false, entry.getValue()));
            if (entry.getValue().has("merged")) {
                all.add(new Behaviour(entry.getKey(), true, entry.getValue()));
            }
        }
        return all;
    }

    /** The files that the cases copy, and a Modusfile in which {@code case(Name)} is each of the given ones. */
    static Project project(String base, List<Behaviour> cases) {
        StringBuilder rules =
                new StringBuilder("""
                base :- from(%s).
                stage :- from("scratch")::set_workdir("/stage"), copy("tree", "tree"), copy("a.txt", "owned")::chown("12:34").
                tricky(%s).
                hostile(%s).
                """.formatted(Text.quote(base), Text.quote(TRICKY), Text.quote(HOSTILE)));
        cases.forEach(each -> rules.append(each.rule()));
        Project project = Project.of(rules.toString())
                .file(".dockerignore", "Modusfile\nDockerfile\n.dockerignore\nignored.txt\n**/*.log\n!tree/kept.log\n")
                .file("a.txt", "a\n")
                .file("b.txt", "b\n", "rw-------")
                .file("ignored.txt", "ignored\n")
                .file("tool.sh", "#!/bin/sh\necho tool\n", "rwxr-xr-x")
                .link("link", "a.txt")
                .file("tree/top", "top\n")
                .file("tree/.hidden", "")
                .file("tree/kept.log", "kept\n")
                .file("tree/sub/deep", "deep\n", "r--r-----")
                .file("tree/sub/dropped.log", "dropped\n")
                .link("tree/relative", "sub/deep")
                .link("tree/dangling", "/nowhere");
        List.of("-n", "größe", "$HOME", "it's \"odd\"", "two\nlines")
                .forEach(name -> project.file("odd/" + name, name));
        project.shell("mkdir -m 750 tree/empty; [ $EUID != 0 ] || chown 1234:1234 a.txt tree/sub")
                .succeeds();
        return project;
    }

    private String rule() {
        String steps = data.has("steps") ? ", (" + data.get("steps").asText() + ")" + (merged ? "::merge" : "") : "";
        return literal() + " :- " + data.get("image").asText() + steps + ".\n";
    }

    String literal() {
        return Text.literal("case", List.of(toString()));
    }

    boolean needsAnEngine() {
        return rule().contains("run(\"");
    }

    int layers() {
        return data.get(merged ? "merged" : "layers").asInt();
    }

    @Override
    public String toString() {
        return name + (merged ? "-merged" : "");
    }
}
