package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.modus.Program;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.Builder;
import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.builders.BackendChoice;
import dev.modus.builders.Builders;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Why a step ran, on the builders that can run commands. Modus runs in this process, since the builds are many. */
class ReasonsIT {
    private final Engine engine = Engine.any();
    private final Project project = new Project();
    private final String id = UUID.randomUUID().toString();
    private final String base = engine.registry() + "/reasons-" + id + ":1";

    /** One answer for each kind of edit, so that one build tries them all. */
    private String family(int version) {
        return """
                base :- from("BASE"), write("/id", "ID").
                app("files") :- base, copy("src", "/src"), run("echo built"), write("/after", "files").
                app("command") :- base, run("echo VERSION").
                app("setting") :- base::set_env("A", "VERSION"), run("echo $A").
                app("label") :- base::set_label("a", "VERSION"), run("echo label").
                app("uncached") :- base, run("echo uncached")::no_cache.
                app("probe") :- base, run("echo probe")::cache_key_from("cat /proc/sys/kernel/random/uuid").
                app("failing") :- base, run("echo failing; false").
                """.replace("BASE", base).replace("ID", id).replace("VERSION", "v" + version);
    }

    @ParameterizedTest
    @EnumSource(names = {"BUILDKIT", "DOCKER"})
    void theFirstStepThatRunsSaysWhy(BackendChoice backend) {
        pushBase("1");
        project.file("src/a.c", "1");
        assertThat(build(backend, family(1), "app(X)", options -> options.keepGoing(true)))
                .isEmpty();

        project.file("src/a.c", "2").file("src/b.c", "2");
        assertThat(build(backend, family(2), "app(X)", options -> options.keepGoing(true)))
                .containsExactlyInAnyOrder(
                        "copy(\"src\", \"/src\"): src/a.c changed, and 1 more file",
                        "run(\"echo v2\"): the command changed",
                        "run(\"echo $A\"): set_env(\"A\", ...) before it changed",
                        "run(\"echo uncached\"): it has no_cache",
                        "run(\"echo probe\"): the output of cache_key_from changed, or the step is no longer in the engine's cache",
                        "run(\"echo failing; false\"): it failed in the last build");

        assertThat(build(
                        backend,
                        family(2),
                        "app(\"command\")",
                        options -> options.extraHosts(Map.of("a", "127.0.0.2"))))
                .containsExactly("run(\"echo v2\"): --network or --add-host changed");

        pushBase("2");
        assertThat(build(backend, family(2), "app(\"command\")", options -> options.pull(true)))
                .containsExactly("write(\"/id\", \"" + id + "\"): " + base + " moved");
    }

    /** BuildKit does not say which commit it fetched, so there the reason cannot be certain. */
    @ParameterizedTest
    @EnumSource(names = {"BUILDKIT", "EMBEDDED"})
    void aBranchThatMovedIsNotTakenForALostCache(BackendChoice backend) {
        try (WebServer server = new WebServer().into(engine)) {
            GitRepository repository = new GitRepository(server, "/app.git");
            String source = "git(\"" + repository.url() + "\", \"main\")";
            String modusfile = "app :- from(\"scratch\"), " + source + "::copy(\"/f\", \"/f\").";
            repository.shell("echo " + id + " >f; commit one");
            build(backend, modusfile, "app", options -> options);
            repository.shell("echo more >>f; commit two");

            String doubt = backend == BackendChoice.BUILDKIT ? ", or the step is no longer in the engine's cache" : "";
            assertThat(build(backend, modusfile, "app", options -> options))
                    .singleElement()
                    .asString()
                    .endsWith(": " + source + " gives another commit" + doubt);
        }
    }

    private void pushBase(String content) {
        String modusfile = "base :- (from(\"%s\"), write(\"/base\", \"%s\"))::tag(\"%s\")."
                .formatted(engine.base("alpine"), content, base);
        build(BackendChoice.EMBEDDED, modusfile, "base", options -> options.push(true));
    }

    private List<String> build(
            BackendChoice backend, String modusfile, String query, UnaryOperator<BuildOptions> options) {
        Map<String, String> environment = new HashMap<>(engine.environment());
        environment.put("XDG_DATA_HOME", project.dataHome().toString());
        environment.put("XDG_CACHE_HOME", project.outside("cache").toString());
        List<String> reasons = new CopyOnWriteArrayList<>();
        ProgressListener listener = new ProgressListener() {
            @Override
            public void reason(Task task, String reason) {
                reasons.add(task + ": " + reason);
            }
        };
        BuildRequest request = options.apply(BuildRequest.of(
                        project.dir(), Program.parse(modusfile).query(query).plan()))
                .request();
        try (Builder builder = Builders.open(backend, List.of(), environment)) {
            assertThat(Io.get(() -> builder.build(request, listener)).images()).isNotEmpty();
        }
        return reasons;
    }
}
