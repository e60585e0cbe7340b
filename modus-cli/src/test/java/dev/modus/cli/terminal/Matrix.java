package dev.modus.cli.terminal;

import dev.modus.ProgramLoader;
import dev.modus.build.Task;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.source.Limits;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Plans for the tests of the displays. */
public final class Matrix {
    private Matrix() {}

    public static List<Plan> plans(String modusfile, String query, String... platforms) {
        return Stream.of(platforms.length == 0 ? new String[] {"linux/amd64"} : platforms)
                .map(platform -> new ProgramLoader(Limits.DEFAULT)
                        .parse("Modusfile", modusfile, Path.of("."))
                        .query(query)
                        .platform(Platform.parse(platform))
                        .plan())
                .toList();
    }

    /** Returns a task for each run. */
    public static List<Task> runs(List<Plan> plans) {
        return plans.stream()
                .flatMap(plan -> plan.steps().stream())
                .filter(step -> step.action() instanceof Run)
                .map(step -> new Task(step.toString(), step))
                .toList();
    }
}
