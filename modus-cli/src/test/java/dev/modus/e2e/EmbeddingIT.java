package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code examples/embedding} is a Maven project of its own, which knows Modus only as published artifacts. */
class EmbeddingIT {
    private static final String VERSION = "1.0.0";

    @Test
    void aSeparateProjectAddsAPredicateAndBuildsImages() throws IOException {
        Engine engine = Engine.any();
        Project example = Project.copyOf("examples/embedding");
        Path repository = repositoryWithModus();

        Result run = Command.of("mvn", "-B", "-q", "-Dmaven.repo.local=" + repository, "compile", "exec:java")
                .in(example.dir())
                .env("MAVEN_OPTS", "-XX:TieredStopAtLevel=1")
                .on(engine)
                .succeeds();

        assertThat(run.out()).contains("de is Deutsch", "[site:de] sha256:", "[site:en] sha256:");
        ImageContent image = engine.image("site:de");
        assertThat(image.text("/www/de/index.html")).contains("Hello");
        assertThat(image.config().path("Labels").path("language").asText()).isEqualTo("Deutsch");
    }

    /** The developer's own repository, seen through links, plus this build: nothing is installed for good. */
    private static Path repositoryWithModus() throws IOException {
        Path own = Path.of(System.getProperty("localRepository"));
        Path repository = Io.tempDir();
        linkChildren(own, repository, "dev");
        linkChildren(own.resolve("dev"), Files.createDirectory(repository.resolve("dev")), "modus");
        for (String artifact : List.of("modus", "modus-core", "modus-buildkit")) {
            Path module = artifact.equals("modus") ? Checkout.ROOT : Checkout.ROOT.resolve(artifact);
            Path folder = Files.createDirectories(repository.resolve("dev/modus/" + artifact + "/" + VERSION));
            String name = artifact + "-" + VERSION;
            Files.copy(module.resolve("pom.xml"), folder.resolve(name + ".pom"));
            if (!module.equals(Checkout.ROOT)) {
                Files.copy(module.resolve("target/" + name + ".jar"), folder.resolve(name + ".jar"));
            }
        }
        return repository;
    }

    private static void linkChildren(Path from, Path to, String except) throws IOException {
        try (Stream<Path> children = Files.isDirectory(from) ? Files.list(from) : Stream.empty()) {
            for (Path child : children.filter(each -> !each.endsWith(except)).toList()) {
                Files.createSymbolicLink(to.resolve(child.getFileName()), child);
            }
        }
    }
}
