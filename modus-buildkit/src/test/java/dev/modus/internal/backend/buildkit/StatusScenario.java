package dev.modus.internal.backend.buildkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.modus.Program;
import dev.modus.build.Secret;
import dev.modus.internal.backend.buildkit.llb.BaseImage;
import dev.modus.internal.backend.buildkit.llb.LlbGraph;
import dev.modus.internal.backend.buildkit.llb.LlbOutput;
import dev.modus.internal.backend.buildkit.llb.TestCompiler;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import java.util.Map;
import java.util.function.Function;

/** The builds that {@link StatusRecorder} records and {@link StatusReaderTest} replays. */
enum StatusScenario {
    DONE("""
            from("alpine"), run("echo one; sleep 1; printf two >&2"), run("true")"""),
    /** Recorded straight after {@link #DONE}, and the only one that may use the cache. */
    CACHED(DONE.body),
    FAILED("""
            from("alpine"), run("echo compiling; echo broken; exit 3"), run("echo unreachable")"""),
    FAILED_MERGE("""
            from("alpine"), (run("echo first"), run("printf second; exit 4"), run("echo third"))::merge"""),
    MISSING_FILE("""
            from("alpine"), (from("alpine")::copy("/etc/passwd", "/a"), from("alpine")::copy("/absent", "/b"))::merge"""),
    NO_SHELL("""
            from("scratch"), run("true")"""),
    /** The recorder cancels this build when it prints. */
    CANCELLED("""
            from("alpine"), run("echo waiting; sleep 60")"""),
    PULL("""
            from("registry.test/status-base")"""),
    /** Prints the secret in two pieces, so that no single log message holds it. */
    SECRET("""
            from("alpine"), run("head -c 4 /token; sleep 1; tail -c +5 /token; echo ' leaked'; exit 1")
                ::with_secret("token", "/token")"""),
    /** The recorder imports a cache that does not exist. */
    MISSING_CACHE("""
            from("alpine"), run("echo built")""");

    /** Stands for the address of the engine's registry, whose port changes. */
    static final String REGISTRY = "registry.test";

    static final Map<String, Secret> SECRETS = Map.of("token", new Secret("opensesame".getBytes(UTF_8)));

    private final String body;

    StatusScenario(String body) {
        this.body = body;
    }

    /** Adds the build to a graph and returns its image's files. */
    LlbOutput compile(LlbGraph graph, Platform platform, Function<String, BaseImage> resolver) {
        Plan plan = Program.parse("app :- " + body + ".")
                .query("app")
                .platform(platform)
                .plan();
        return TestCompiler.compile(graph, plan, resolver, false, "")
                .image(plan.images().get(0).step())
                .files();
    }
}
