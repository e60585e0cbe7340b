package dev.modus.cli.terminal;

import dev.modus.build.Task;
import dev.modus.internal.util.Text;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Names tasks so that those of a matrix can be told apart: {@code [builder("debian", "debug")] run("make")}. */
public final class TaskLabels {
    private static final int NARROW_ROW = 50;
    private static final int NARROWEST = 10;
    private static final int SHORTEST_NAME = 4;

    /** Ever narrower widths for one argument, for when the label does not fit. */
    private static final int[] ARGUMENT_WIDTHS = {40, 24, 16, NARROWEST};

    private final boolean severalPlatforms;
    private volatile List<Plan> plans;
    private final Map<Step, Plan> planOfStep = Collections.synchronizedMap(new HashMap<>());
    private final Map<String, List<ArgumentValues>> valuesOfRule = new HashMap<>();

    public TaskLabels(List<Plan> plans) {
        this.severalPlatforms = plans.size() > 1;
        this.plans = plans;
        follow(plans);
    }

    /** Takes the plans that the builder works on, whose steps may be copies of the request's. */
    public void follow(List<Plan> plans) {
        this.plans = plans;
        for (Plan plan : plans) {
            for (Step step : plan.steps()) {
                planOfStep.put(step, plan);
                for (Step probe : step.caching().probes()) {
                    planOfStep.put(probe, plan);
                }
            }
        }
    }

    /** The plan that a step or a probe is in. Each platform has steps of its own. */
    public @Nullable Plan plan(@Nullable Step step) {
        return planOfStep.get(step);
    }

    /** Returns the label and the name in at most this many characters. The label may take most of them. */
    public String row(Task task, int width) {
        String name = Text.printable(name(task)).replace('\t', ' ');
        if (task.step() == null) {
            return Humanize.clip(name, width);
        }
        int share = width < NARROW_ROW ? width * 3 / 4 : width * 2 / 3;
        int room = Math.max(share, width - Humanize.width(name) - 1) - "[]".length();
        return Humanize.clip("[" + label(task, room) + "] " + name, width);
    }

    /** Some builders end a name with its platform, where a narrow row would cut it off. The label has it instead. */
    String name(Task task) {
        String suffix = " for " + platform(task);
        return severalPlatforms && task.name().endsWith(suffix)
                ? task.name().substring(0, task.name().length() - suffix.length())
                : task.name();
    }

    @Nullable
    Platform platform(Task task) {
        Plan plan = plan(task.step());
        Step step = task.step();
        return plan == null || step == null ? null : Objects.requireNonNullElse(step.platform(), plan.platform());
    }

    /** The arguments of the task's rule, with null where the calls that share its step differ. */
    List<@Nullable String> arguments(Task task) {
        Plan plan = plan(task.step());
        return plan == null ? List.of() : plan.ruleArguments().getOrDefault(task.step(), List.of());
    }

    /** A step of a Dockerfile has its stage after the rule's name, as in {@code app/build}. */
    static String ruleName(Step step) {
        int slash = step.rule().indexOf('/');
        return slash < 0 ? step.rule() : step.rule().substring(0, slash);
    }

    /**
     * Returns the call that asked for a task; nothing for a task that is no step. It tries ever shorter forms until one
     * fits, and each leaves out what helps least to tell the step from its neighbours.
     */
    public String label(Task task, int room) {
        Step step = task.step();
        if (step == null) {
            return "";
        }
        String rule = ruleName(step);
        String stage = Text.printable(step.rule().substring(rule.length()));
        List<@Nullable String> arguments = arguments(task);
        String platform = severalPlatforms && plan(step) != null ? " " + platform(task) : "";

        List<String> whole = new ArrayList<>();
        arguments.forEach(
                value -> whole.add(value == null ? "_" : Text.printable(Text.quote(Text.withoutCredentials(value)))));
        String label = rule + parenthesised(whole, ", ") + stage + platform;
        platform = platform.replace("linux/", "");
        for (int i = 0; i < ARGUMENT_WIDTHS.length && Humanize.width(label) > room; i++) {
            label = rule + parenthesised(telling(rule, arguments, ARGUMENT_WIDTHS[i], true), ", ") + stage + platform;
        }
        return Humanize.width(label) <= room ? label : narrowest(rule, arguments, stage + platform, room);
    }

    /** Gives up the quotes and the marks of what is left out, and then cuts the rule's name before the arguments. */
    private String narrowest(String rule, List<@Nullable String> arguments, String suffix, int room) {
        List<String> words = telling(rule, arguments, NARROWEST, false).stream()
                .map(argument -> argument.replaceAll("^\\.\\.|\\.\\.$", ""))
                .filter(argument -> !argument.isEmpty())
                .toList();
        String rest = parenthesised(words, ",") + suffix;
        for (int width = NARROWEST; width >= SHORTEST_NAME && Humanize.width(rest) + SHORTEST_NAME > room; width--) {
            int most = width;
            rest = parenthesised(
                            words.stream()
                                    .map(word -> Humanize.clipMiddle(word, most))
                                    .toList(),
                            ",")
                    + suffix;
        }
        return Humanize.clipMiddle(
                Humanize.clip(rule, Math.max(SHORTEST_NAME, room - Humanize.width(rest))) + rest, room);
    }

    /** Returns the arguments with {@code ..} for those that are the same throughout the build, and long ones cut. */
    private List<String> telling(String rule, List<@Nullable String> arguments, int width, boolean quoted) {
        List<String> shown = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            String value = arguments.get(i);
            ArgumentValues others = values(rule, arguments.size()).get(i);
            if (value == null) {
                shown.add("_");
            } else if (others.vary()) {
                String part = others.abbreviate(Text.withoutCredentials(value), width);
                shown.add(Text.printable(quoted ? Text.quote(part) : part.replace('\t', ' ')));
            } else if (shown.isEmpty() || !shown.get(shown.size() - 1).equals("..")) {
                shown.add("..");
            }
        }
        return shown;
    }

    private synchronized List<ArgumentValues> values(String rule, int arity) {
        return valuesOfRule.computeIfAbsent(rule + "/" + arity, first -> collect(rule, arity));
    }

    private List<ArgumentValues> collect(String rule, int arity) {
        List<ArgumentValues> columns = new ArrayList<>();
        for (int i = 0; i < arity; i++) {
            columns.add(new ArgumentValues());
        }
        for (Plan plan : plans) {
            plan.ruleArguments().forEach((step, arguments) -> {
                for (int i = 0;
                        i < arity && arguments.size() == arity && ruleName(step).equals(rule);
                        i++) {
                    String value = arguments.get(i);
                    if (value != null) {
                        columns.get(i).add(Text.withoutCredentials(value));
                    }
                }
            });
        }
        return columns;
    }

    private static String parenthesised(List<String> arguments, String separator) {
        return arguments.isEmpty() ? "" : "(" + String.join(separator, arguments) + ")";
    }
}
