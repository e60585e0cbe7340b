package dev.modus;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.plan.Base;
import dev.modus.plan.Download;
import dev.modus.plan.Git;
import dev.modus.plan.Plan;
import dev.modus.plan.Step;
import dev.modus.render.PlanJson;
import dev.modus.source.ModusException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LockfileTest {
    /** This file stands for those that users have committed. Never change it: add one for a new version. */
    private static final Path VERSION_1 = Path.of("src/test/resources/locks/version-1.lock");

    private static final String A = "sha256:" + "a".repeat(64);
    private static final String B = "sha256:" + "b".repeat(64);
    private static final String D = "sha256:" + "d".repeat(64);
    private static final String COMMIT = "c".repeat(40);

    private static final String EVERY_PLACE = """
            tools :- from(%s), run("make").
            app :- from(%s),
                (tools::copy("/a", "/a"), git("https://me:pw@example.com/app.git", %s)::copy("/", "/src"),
                    run("b"))::merge,
                (download("https://me:pw@example.com/my tool.tgz"%s)::mount("/", "/in"), run("c"))
                    ::cache_key_from("date"),
                (write("/w", "x"), mkdir("/m"))::cache_key_from("id"),
                download("https://example.com/get?token=hush"%s)::copy("/get", "/get"),
                git("git@example.com:lib.git", %s)::copy("/", "/lib"),
                from("localhost/mine")::copy("/", "/mine"),
                from("scratch")::copy("/", "/none").
            """;

    @Test
    void aLockedPlanIsThePlanWithItsPinsWrittenByHand() throws IOException {
        Plan loose =
                plan(EVERY_PLACE.formatted("\"debian\"", "\"alpine:3.21\", \"build\"", "\"main\"", "", "", "\"\""));
        Plan byHand = plan(EVERY_PLACE.formatted(
                "\"debian:latest@" + B + "\"",
                "\"alpine:3.21@" + A + "\", \"build\"",
                '"' + COMMIT + '"',
                ", \"" + B + "\"",
                ", \"" + D + "\"",
                '"' + COMMIT + '"'));
        Lockfile lock = Lockfile.load(VERSION_1);

        Plan pinned = lock.apply(loose);

        assertThat(json(pinned)).isEqualTo(json(byHand)).isNotEqualTo(json(loose));
        assertThat(json(lock.apply(pinned))).isEqualTo(json(pinned));
        assertThat(pinned.steps()).allSatisfy(step -> {
            assertThat(pinned.steps()).containsAll(step.inputs());
            step.caching().probes().forEach(probe -> assertThat(pinned.steps()).containsAll(probe.inputs()));
        });
        assertThat(lock.missing(loose)).isEmpty();
        assertThat(Lockfile.empty("none").missing(loose)).hasSize(7);
        List<Base> bases = pinned.steps().stream()
                .map(Step::action)
                .filter(Base.class::isInstance)
                .map(Base.class::cast)
                .toList();
        assertThat(bases).contains(new Download("https://me:pw@example.com/my tool.tgz", B));
        assertThat(bases.stream().flatMap(base -> lock.keyOfPinned(base).stream()))
                .containsExactlyInAnyOrderElementsOf(lock.pins().keySet().stream()
                        .filter(key -> !key.isNamed("localhost/mine"))
                        .toList());
    }

    @Test
    void stepsThatAPinMakesEqualBecomeOne() {
        Plan plan = Program.parse(
                        "app(B) :- (B = \"alpine:3.21\"; B = \"alpine:3.21@" + A + "\"), from(B), run(\"x\").")
                .query("app(B)")
                .plan();

        assertThat(plan.steps()).hasSize(4);
        assertThat(Lockfile.load(VERSION_1).apply(plan).steps()).hasSize(2);
    }

    @Test
    void itIsWrittenAsItWasReadHoweverItWasSaved() throws IOException {
        String text = Files.readString(VERSION_1);
        String line = "image docker.io/library/debian:latest " + B + "\n";

        for (byte[] saved : List.of(
                text.getBytes(UTF_8),
                ("\uFEFF" + text.replace("\n", " \r\n")).getBytes(UTF_8),
                text.getBytes(UTF_16),
                text.replace("\n\n", "\n").strip().getBytes(UTF_8),
                text.replace(line, line + line).getBytes(UTF_8),
                text.replace(line, "")
                        .replace("version 1\n", "version 1\nimage\tdebian  " + B + "\n")
                        .getBytes(UTF_8))) {
            assertThat(read(saved)).hasToString(text);
        }
        Lockfile lock = Lockfile.load(VERSION_1);
        assertThat(lock.with(Map.of(LockKey.image("alpine:3.21"), D))).hasToString(text.replace(A, D));
    }

    @Test
    void aDamagedFileIsRefusedAtItsLine() throws IOException {
        String text = Files.readString(VERSION_1);

        refused(text.replace("version 1", "version 2"), 2, "has version 2");
        refused(text.replace("version 1\n", ""), 3, "starts with the line `version 1`");
        refused(text.replace("# Wait", "<<<<<<< HEAD\n# Wait"), 12, "merge conflict");
        refused(text.replace("debian:latest", "alpine:3.21"), 15, "alpine:3.21 has two different pins");
        refused(text.replace(A, A.substring(1)), 13, "is no digest");
        refused(text.replace("main " + COMMIT, "main " + A), 10, "is no commit");
        refused(text.replace(" main ", " --upload-pack=x "), 10, "damaged");
        refused(text.replace("library/alpine", "library/Alpine"), 13, "not a valid image reference");
        refused(text + "image a:1 " + A, 20, "after its line `end`");
        refused(text.replace("end\n", ""), 17, "cut short");
        for (int length = 0; length < text.strip().length(); length++) {
            byte[] start = text.substring(0, length).getBytes(UTF_8);
            assertThatThrownBy(() -> read(start)).isInstanceOf(ModusException.class);
        }
    }

    @Test
    void aKeyHoldsNoCredentialsAndAnswersToItsNames() {
        assertThat(LockKey.of(new Git("ssh://git:pw@host/a.git", "", false)).orElseThrow())
                .hasToString("git ssh://git@host/a.git HEAD");
        assertThat(LockKey.of(new Download("https://tok@en@host/a@b", null)).orElseThrow())
                .hasToString("download https://host/a@b");
        assertThat(named("alpine")).containsExactly("alpine:3.21");
        assertThat(named("docker.io/library/alpine:3.21")).containsExactly("alpine:3.21");
        assertThat(named("alpine:latest")).isEmpty();
        assertThat(named("https://example.com/app.git")).containsExactly("https://example.com/app.git#main");
        assertThat(named("https://example.com/app.git#other")).isEmpty();
        assertThat(named("https://example.com/get")).hasSize(1).isEqualTo(named("https://example.com/get?token=hush"));
        Lockfile.load(VERSION_1)
                .pins()
                .keySet()
                .forEach(key -> assertThat(named(key.shortName())).containsExactly(key.shortName()));
    }

    private static List<String> named(String name) {
        return Lockfile.load(VERSION_1).pins().keySet().stream()
                .filter(key -> key.isNamed(name))
                .map(LockKey::shortName)
                .toList();
    }

    private static void refused(String text, int line, String message) {
        assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
                .hasMessageContaining(message)
                .hasMessageContaining("Modusfile.lock:" + line + ":");
    }

    private static Lockfile read(byte[] bytes) throws IOException {
        return Lockfile.read("Modusfile.lock", new ByteArrayInputStream(bytes));
    }

    private static Plan plan(String modusfile) {
        return Program.parse(modusfile).query("app").plan();
    }

    /** Pins move the columns of what follows them, so the places are left out. */
    private static String json(Plan plan) throws IOException {
        StringWriter out = new StringWriter();
        PlanJson.write(plan, out);
        return out.toString().replaceAll("\"column\": ?\\d+", "");
    }
}
