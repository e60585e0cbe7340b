package dev.modus.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.modus.plan.Image;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** Every way to an image gives the image that {@code docker buildx} builds, for each case of {@code behaviour.yaml}. */
class BehaviourIT {
    /** In the order of the answers. */
    private static final List<Behaviour> CASES = Behaviour.all().stream()
            .sorted(Comparator.comparing(Behaviour::toString))
            .toList();

    /** A container needs these, and the runtime leaves them behind in an image that lacks them. */
    private static final Set<String> MOUNT_POINTS = Set.of("/dev", "/proc", "/sys");

    /** Podman leaves these too, in the layer of a run. They are let pass only as it makes them, with no content. */
    private static final Set<String> PODMAN_MOUNT_POINTS = Set.of(
            "/etc/hostname 755 0:0 \"\"",
            "/etc/hosts 755 0:0 \"\"",
            "/etc/mtab 0:0 -> /proc/mounts",
            "/etc/resolv.conf 755 0:0 \"\"",
            "/run 755 0:0 directory",
            "/run/.containerenv 755 0:0 \"\"");

    /** What a container has if its image does not say; Dockerfiles spell it out, and Modus need not. */
    private static final Set<String> DEFAULTS =
            Set.of("Env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "WorkingDir \"/\"");

    private static final Map<String, ImageContent> ORACLE = new HashMap<>();

    @BeforeAll
    static void buildTheDockerfiles() {
        Engine engine = Engine.any();
        Project project = Behaviour.project(engine.base("alpine"), List.of());
        List<Behaviour> written = cases(each -> !each.merged());
        List<String> names = written.stream().map(Behaviour::name).toList();
        var args = Map.of("BASE", engine.base("alpine"), "TRICKY", Behaviour.TRICKY, "HOSTILE", Behaviour.HOSTILE);
        Map<String, Object> targets = new HashMap<>();
        for (Behaviour each : written) {
            String dockerfile = "ARG BASE\n" + each.data().get("dockerfile").asText();
            targets.put(
                    each.name(),
                    Map.of("dockerfile-inline", dockerfile, "args", args, "tags", List.of("oracle:" + each)));
        }
        // In a bake file, ${ would start an expression.
        String bake =
                Result.JSON.valueToTree(Map.of("target", targets)).toString().replace("${", "$${");
        engine.docker("buildx", "bake", "--load", "-f", "-", names)
                .stdin(bake)
                .in(project.dir())
                .succeeds();
        List<ImageContent> images = engine.images(tags("oracle", written));
        IntStream.range(0, names.size()).forEach(i -> ORACLE.put(names.get(i), images.get(i)));
    }

    @TestFactory
    Stream<DynamicNode> throughBuildKit() {
        return Engine.all().stream().map(engine -> built(engine, "buildkit"));
    }

    @TestFactory
    Stream<DynamicNode> throughTheEngineApi() {
        return Engine.all().stream().map(engine -> built(engine, "docker"));
    }

    @TestFactory
    DynamicNode onPodman() {
        return built(Engine.of(Flavour.PODMAN), "docker");
    }

    @TestFactory
    DynamicNode withNoEngine() {
        List<Behaviour> cases = cases(each -> !each.needsAnEngine());
        Project project = Behaviour.project(Engine.any().base("alpine"), cases);
        Path layout = project.outside("layout");
        project.build("case(X)", "-t", "embedded:${X}", "--output", "oci:" + layout)
                .succeeds();
        List<ImageContent> images = tags("embedded", cases).stream()
                .map(tag -> ImageContent.fromLayout(layout, tag))
                .toList();
        return compared("embedded", cases, images, Set.of(), BehaviourIT::assertExact);
    }

    @TestFactory
    Stream<DynamicNode> throughADockerfile() {
        return Engine.all().stream()
                .filter(engine -> !engine.is(Flavour.NEWEST_CONTAINERD))
                .map(BehaviourIT::transpiled);
    }

    private static DynamicNode built(Engine engine, String backend) {
        List<String> ids = Behaviour.project(engine.base("alpine"), CASES)
                .build("case(X)", "--backend", backend, "-t", backend + ":${X}")
                .on(engine)
                .succeeds()
                .digests();
        Set<String> extras = engine.is(Flavour.PODMAN) ? PODMAN_MOUNT_POINTS : Set.of();
        return compared(backend + " on " + engine, CASES, engine.images(ids), extras, (each, image) -> {
            assertExact(each, image);
            if (each.data().has("prints")) {
                assertThat(engine.run(backend + ":" + each).exits(0).out())
                        .isEqualTo(each.data().get("prints").asText());
            }
        });
    }

    private static DynamicNode transpiled(Engine engine) {
        List<Behaviour> cases = cases(each -> each.data().path("transpiles").asBoolean(true));
        Project project = Behaviour.project(engine.base("alpine"), cases);
        Path bake = project.outside("bake.json");
        project.modus("transpile", ".", "case(X)", "-t", "transpiled:${X}", "--bake", bake)
                .args("-o", project.path("Dockerfile"))
                .succeeds();
        engine.docker("buildx", "bake", "--load", "-f", bake).in(project.dir()).succeeds();
        List<ImageContent> images = engine.images(tags("transpiled", cases));
        // WORKDIR may add a layer of its own, which holds directories and nothing else.
        return compared("transpiled on " + engine, cases, images, Set.of(), (each, image) -> {
            long withFiles = image.layers().stream()
                    .filter(layer ->
                            layer.values().stream().anyMatch(entry -> entry.type() != ImageContent.FileType.DIRECTORY))
                    .count();
            assertThat((long) each.layers()).as("layers").isBetween(withFiles, (long) image.layerCount());
        });
    }

    private static DynamicNode compared(
            String way,
            List<Behaviour> cases,
            List<ImageContent> images,
            Set<String> extras,
            BiConsumer<Behaviour, ImageContent> more) {
        assertThat(images).hasSameSizeAs(cases);
        return DynamicContainer.dynamicContainer(
                way,
                IntStream.range(0, cases.size())
                        .mapToObj(i -> dynamicTest(cases.get(i).toString(), () -> {
                            Behaviour each = cases.get(i);
                            List<String> expected = describe(ORACLE.get(each.name()));
                            expected.add("Labels " + Image.LITERAL_LABEL + "=" + each.literal());
                            List<String> actual = describe(images.get(i));
                            actual.removeIf(line -> extras.contains(line) && !expected.contains(line));
                            assertThat(differences(expected, actual))
                                    .as("%s, %s: what Docker's image has (-) and ours (+)", each, way)
                                    .isEmpty();
                            more.accept(each, images.get(i));
                        })));
    }

    private static void assertExact(Behaviour each, ImageContent image) {
        assertThat(image.layerCount()).as("layers of %s", each).isEqualTo(each.layers());
        for (var setting : each.data().path("config").properties()) {
            assertThat(String.valueOf(image.config().get(setting.getKey())))
                    .as("%s of %s", setting.getKey(), each)
                    .isEqualTo(setting.getValue().toString());
        }
    }

    /** One line for each file and each setting that is not empty. */
    private static List<String> describe(ImageContent image) {
        List<String> lines = new ArrayList<>();
        lines.add("platform " + image.json().get("os") + image.json().get("architecture"));
        image.files().forEach((path, entry) -> {
            if (!MOUNT_POINTS.contains(path)) {
                lines.add(path + " " + entry);
            }
        });
        ObjectNode config = image.config().deepCopy();
        config.path("Env").forEach(variable -> lines.add("Env " + variable.asText()));
        config.path("Labels")
                .properties()
                .forEach(label -> lines.add(
                        "Labels " + label.getKey() + "=" + label.getValue().asText()));
        // ArgsEscaped means something on Windows only.
        for (var setting :
                config.remove(List.of("Env", "Labels", "ArgsEscaped")).properties()) {
            if (!Set.of("null", "false", "\"\"", "[]", "{}")
                    .contains(setting.getValue().toString())) {
                lines.add(setting.getKey() + " " + canonical(setting.getValue()));
            }
        }
        lines.removeAll(DEFAULTS);
        return lines;
    }

    private static String canonical(JsonNode value) {
        return value.isObject()
                ? value.properties().stream()
                        .map(Object::toString)
                        .sorted()
                        .toList()
                        .toString()
                : value.toString();
    }

    private static List<String> differences(List<String> expected, List<String> actual) {
        return Stream.concat(
                        expected.stream().filter(line -> !actual.contains(line)).map(line -> "\n- " + line),
                        actual.stream().filter(line -> !expected.contains(line)).map(line -> "\n+ " + line))
                .toList();
    }

    private static List<Behaviour> cases(Predicate<Behaviour> wanted) {
        return CASES.stream().filter(wanted).toList();
    }

    private static List<String> tags(String repository, List<Behaviour> cases) {
        return cases.stream().map(each -> repository + ":" + each).toList();
    }
}
