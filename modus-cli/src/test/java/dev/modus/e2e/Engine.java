package dev.modus.e2e;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.opentest4j.TestAbortedException;

/**
 * A Docker engine to test on. The shared ones are named by the environment: {@code MODUS_TEST_NEWEST} and its like
 * hold a folder given to {@code scripts/test-engine start}, and {@code MODUS_TEST_DOCKER_HOST} the address of the
 * developer's own. A test that needs one which is not there is skipped, or fails under {@code CI=true}.
 */
final class Engine implements AutoCloseable {
    private static final Path SCRIPT = Checkout.ROOT.resolve("scripts/test-engine");

    private final Flavour flavour;
    // Null for the developer's own engine.
    private final Path dir;
    private final boolean throwAway;

    private Engine(Flavour flavour, Path dir, boolean throwAway) {
        this.flavour = flavour;
        this.dir = dir;
        this.throwAway = throwAway;
    }

    /** The shared engine of that flavour. */
    static Engine of(Flavour flavour) {
        if (flavour != Flavour.PODMAN && !Flavour.shared().contains(flavour)) {
            throw new IllegalArgumentException(
                    "no " + flavour + " engine is shared: use NEWEST or NEWEST_CONTAINERD, or Engine.start");
        }
        return shared(flavour).orElseThrow(() -> missing("a " + flavour + " engine in " + flavour.variable()));
    }

    /** Each shared Docker, for {@code @MethodSource("dev.modus.e2e.Engine#all")}. */
    static List<Engine> all() {
        List<Engine> engines = privateOnes();
        if (!engines.isEmpty()) {
            return engines;
        }
        if (System.getenv("MODUS_TEST_DOCKER_HOST") == null) {
            throw missing("an engine");
        }
        return List.of(new Engine(null, null, false));
    }

    /** The shared Dockers but the developer's own. */
    static List<Engine> privateOnes() {
        return Flavour.shared().stream()
                .flatMap(flavour -> shared(flavour).stream())
                .toList();
    }

    /** One shared engine, for a test that holds on any. */
    static Engine any() {
        return shared(Flavour.NEWEST).orElseGet(() -> all().get(0));
    }

    /** A new engine that the test may prune, freeze or kill, and must close. It takes some seconds to start. */
    static Engine start(Flavour flavour) {
        if (!System.getProperty("user.name").equals("root") || !Files.exists(Path.of("/etc/debian_version"))) {
            throw missing("root on Debian, to start an engine");
        }
        Engine engine = new Engine(flavour, Io.tempDir(), true);
        Command.of(SCRIPT, "start", flavour, engine.dir).succeeds();
        return engine;
    }

    private static Optional<Engine> shared(Flavour flavour) {
        return Optional.ofNullable(System.getenv(flavour.variable()))
                .map(dir -> new Engine(flavour, Path.of(dir), false));
    }

    /** To throw in a test that cannot run on this machine. */
    static RuntimeException missing(String need) {
        String message = "this test needs " + need;
        return "true".equals(System.getenv("CI"))
                ? new IllegalStateException(message)
                : new TestAbortedException(message);
    }

    boolean is(Flavour other) {
        return flavour == other;
    }

    /** The folder of a private engine. Its {@code bin} has {@code docker} and {@code docker-registry}. */
    Path dir() {
        if (dir == null) {
            throw missing("a private engine");
        }
        return dir;
    }

    /** As in {@code DOCKER_HOST}. */
    String host() {
        return dir == null ? System.getenv("MODUS_TEST_DOCKER_HOST") : "unix://" + socket();
    }

    Path socket() {
        return dir().resolve("docker.sock");
    }

    /** The process id of dockerd, or of Podman's init. */
    long pid() {
        return Long.parseLong(
                Io.get(() -> Files.readString(dir().resolve("engine.pid"))).strip());
    }

    /** The engine's registry, as {@code 127.0.0.1:PORT}. It answers inside the engine's network and outside. */
    String registry() {
        Matcher address = Pattern.compile("127\\.0\\.0\\.1:\\d+")
                .matcher(Io.get(() -> Files.readString(dir().resolve("registry.yml"))));
        return address.results().findFirst().orElseThrow().group();
    }

    /** The name by which any builder, the embedded one too, finds a base such as {@code alpine}. */
    String base(String name) {
        return dir == null ? name : registry() + "/library/" + name;
    }

    Map<String, String> environment() {
        if (dir == null) {
            String own = System.getProperty("user.home") + "/.docker";
            return Map.of(
                    "DOCKER_HOST", host(),
                    "DOCKER_CONFIG", Objects.requireNonNullElse(System.getenv("DOCKER_CONFIG"), own));
        }
        return Map.of(
                "DOCKER_HOST", host(),
                "DOCKER_CONFIG", dir.resolve("client").toString(),
                "MODUS_REGISTRY_MIRROR", registry(),
                "PATH", dir.resolve("bin") + ":" + System.getenv("PATH"));
    }

    /** The {@code docker} command, which has {@code buildx}, on this engine. */
    Command docker(Object... args) {
        return Command.of("docker").args(args).on(this);
    }

    /** Reads an image by its tag or id. */
    ImageContent image(String name) {
        return images(List.of(name)).get(0);
    }

    /** Reads several images, in little more time than one. */
    List<ImageContent> images(List<String> names) {
        return ImageReader.fromEngine(this, names);
    }

    /** Runs an image to its end with Testcontainers. With no command, the image's own is used. */
    Result run(String image, String... command) {
        return Containers.run(this, image, command);
    }

    /** Stops a throw-away engine. A shared one runs on. */
    @Override
    public void close() {
        if (throwAway) {
            Command.of(SCRIPT, "stop", dir).succeeds();
        }
    }

    @Override
    public String toString() {
        return dir == null ? host() : flavour.toString();
    }
}
