package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A cache written by one engine serves another, which has never seen the steps, for all the answers of a query. */
class BuildKitCacheIT {
    // On Docker 28, steps on a base that were cached on one image store miss on the other, with buildx too. The base's
    // shell is therefore copied, as a copy is keyed by its content.
    private final Project project =
            Project.of("""
            builder(N) :- from("scratch"), from("alpine")::copy("/bin/sh", "/bin/sh"), copy("salt", "/"),
                run(f"read id </proc/sys/kernel/random/uuid; echo ${N} $id >/id").
            app(N) :- (N = "1" ; N = "2"), builder(N).
            part(N) :- from("scratch"), builder(N)::copy("/id", "/id").
            """).file("salt", UUID.randomUUID().toString());

    @Test
    void inAFolder() {
        Engine writer = Engine.of(Flavour.NEWEST_CONTAINERD);
        String folder = project.outside("größe").toString();
        Result first = project.build("part(N), (N = \"1\" ; N = \"2\")", "--cache-from", "type=local,src=" + folder)
                .args("--cache-to", "type=local,mode=max,dest=" + folder)
                .on(writer)
                .succeeds();
        assertThat(first.err()).contains("building without the cache");

        // The builder's layers are in no image that was built, so only mode=max has kept them.
        Engine reader = Engine.of(Flavour.NEWEST);
        Result second = project.build("app(N)", "--cache-from", "type=local,src=" + folder)
                .on(reader)
                .succeeds();
        assertThat(ids(reader, second)).isEqualTo(ids(writer, first));
    }

    @Test
    void inARegistryOrInline() {
        try (Engine engine = Engine.start(Flavour.NEWEST_CONTAINERD)) {
            String cache = engine.registry() + "/cache";
            String image = engine.registry() + "/app:";
            Result first = project.build("app(N)", "-t", image + "${N}", "--push", "--cache-from", cache)
                    .args("--cache-to", "type=registry,ref=" + cache, "--cache-to", "type=inline")
                    .on(engine)
                    .succeeds();
            assertThat(first.err()).contains("building without the cache");
            List<String> ids = ids(engine, first);

            assertThat(afterPruning(engine, "--cache-from", "type=registry,ref=" + cache))
                    .isEqualTo(ids);
            List<String> inline = afterPruning(engine, "--cache-from", image + "1");
            assertThat(inline.get(0)).isEqualTo(ids.get(0));
            assertThat(inline.get(1)).as("an answer that the cache lacks").isNotEqualTo(ids.get(1));
        }
    }

    private List<String> afterPruning(Engine engine, Object... options) {
        engine.docker("system", "prune", "--all", "--force").succeeds();
        return ids(engine, project.build("app(N)", options).on(engine).succeeds());
    }

    private static List<String> ids(Engine engine, Result build) {
        return engine.images(build.digests()).stream()
                .map(image -> image.text("/id"))
                .toList();
    }
}
