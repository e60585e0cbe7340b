package dev.modus.e2e.generated;

import static java.util.Map.entry;

import dev.modus.e2e.generated.RecipeStep.CopyStep;
import dev.modus.e2e.generated.RecipeStep.MergeStep;
import dev.modus.e2e.generated.RecipeStep.RunStep;
import dev.modus.e2e.generated.RecipeStep.SetUser;
import dev.modus.e2e.generated.RecipeStep.SetWorkdir;
import java.util.List;
import java.util.Map;

/** The smallest recipe for each fault that random ones have found. They use only files that all fixtures have. */
public final class PastFaults {
    private static final String NOT_UTF8 = "/tmp/$(printf 'caf\\351')";

    private PastFaults() {}

    public static Map<String, Recipe> recipes(Fixtures fixtures) {
        BaseFixture data = fixtures.bases().get(0);
        BaseFixture shell = fixtures.bases().get(1);
        Recipe other = new Recipe(data, List.of());
        return Map.ofEntries(
                entry(
                        "chmod-spares-new-directories",
                        recipe(
                                data,
                                new CopyStep(other, "/etc", "/a/b", null, "644", null),
                                new CopyStep(null, "src/file", "/c/d", "app", "600", null),
                                new CopyStep(other, "/etc/p*", "/e/", null, "644", null),
                                new CopyStep(other, "/etc/none*", "/unmade/", null, "644", null))),
                entry(
                        "setgid-is-inherited",
                        recipe(data, copy("src/file", "/shared/a/b/", null), copy("src/file", "/shared/c/", "7:8"))),
                entry(
                        "setgid-reaches-a-workdir",
                        recipe(
                                shell,
                                new RunStep("touch f", "/shared/w", null, "app", null),
                                new RunStep("touch f", "/shared/r", null, null, null))),
                entry(
                        "a-named-root-keeps-its-group",
                        recipe(shell, new SetUser("app"), new RunStep("true", "/shared/w", null, "root", null))),
                entry(
                        "a-merge-keeps-the-group-of-a-user",
                        recipe(
                                shell,
                                new SetUser("root"),
                                merge(run("true"), new RunStep("true", "/shared/w", null, null, null)))),
                entry(
                        "setgid-reaches-a-copy-in-a-merge",
                        recipe(
                                shell,
                                merge(new CopyStep(other, "/etc", "/shared/new/", null, null, null), run("true")))),
                entry(
                        "a-merge-keeps-capabilities-or-warns",
                        recipe(shell, merge(new CopyStep(other, "/ping", "/copied", null, null, null), run("true")))),
                entry(
                        "a-merge-owns-the-parent-of-a-cache-or-warns",
                        recipe(
                                shell,
                                merge(copy("src/file", "/a/f", "7:8"), new RunStep("true", null, null, null, "/a/c")))),
                entry(
                        "an-error-that-is-not-utf8-stops-nothing-else",
                        recipe(
                                shell,
                                run("mkdir " + NOT_UTF8),
                                new CopyStep(
                                        recipe(shell, run("touch " + NOT_UTF8)), "/tmp", "/tmp", null, null, null))),
                entry(
                        "a-merge-copies-a-name-that-is-not-utf8",
                        recipe(
                                shell,
                                merge(
                                        new CopyStep(
                                                recipe(shell, run("touch " + NOT_UTF8)),
                                                "/tmp",
                                                "/tmp",
                                                null,
                                                null,
                                                null),
                                        run("true")))),
                entry(
                        "dots-in-a-workdir",
                        recipe(
                                BaseFixture.SCRATCH,
                                new SetWorkdir("/t"),
                                new SetWorkdir(".."),
                                copy("src/file", ".", "1000"))),
                entry(
                        "a-run-starts-where-its-user-cannot-go",
                        recipe(
                                shell,
                                new SetWorkdir("/tmp"),
                                run("true"),
                                new SetUser("7:8"),
                                new RunStep("true", "/home/app/w", null, null, null))),
                entry(
                        "chown-reaches-a-new-etc",
                        recipe(
                                BaseFixture.SCRATCH,
                                copy("src/file", "/etc/", "7:8"),
                                copy("src/file", "/sys/", "7:8"))));
    }

    private static RecipeStep run(String script) {
        return new RunStep(script, null, null, null, null);
    }

    private static RecipeStep merge(RecipeStep... parts) {
        return new MergeStep(List.of(parts));
    }

    private static RecipeStep copy(String source, String destination, String owner) {
        return new CopyStep(null, source, destination, owner, null, null);
    }

    private static Recipe recipe(BaseFixture base, RecipeStep... steps) {
        return new Recipe(base, List.of(steps));
    }
}
