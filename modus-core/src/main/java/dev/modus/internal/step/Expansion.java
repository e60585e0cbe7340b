package dev.modus.internal.step;

import dev.modus.plan.Action;
import dev.modus.plan.Expand;
import dev.modus.plan.Merge;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code ::expand} means. The planner expands the variables that it knows, and a builder expands the rest. */
public final class Expansion {
    /** An action, and the mark that it needs if it still holds templates. */
    public record Planned(Action action, @Nullable Expand expand) {}

    private Expansion() {}

    /**
     * The step as it is to be done on an image with this environment. A step with no template is returned as it is. Any
     * other gives a new step with the same number, parent and place.
     *
     * @param environment each variable as {@code NAME=value}
     * @throws ModusException if a template fails, or gives a value that its place does not allow
     */
    public static Step apply(Step step, List<String> environment, Consumer<Diagnostic> warnings) {
        if (step.action() instanceof Merge merge) {
            List<Step> parts = merge.parts().stream()
                    .map(part -> apply(part, environment, warnings))
                    .toList();
            return parts.equals(merge.parts()) ? step : withAction(step, new Merge(parts));
        }
        Expand expand = step.expand();
        if (expand == null) {
            return step;
        }
        Set<String> unset = new LinkedHashSet<>();
        try {
            return withAction(
                    step,
                    expanded(step.action(), expand.workdirs(), name -> Variables.get(environment, name), unset::add));
        } catch (IllegalArgumentException e) {
            throw new ModusException(Diagnostic.error(step.span(), String.valueOf(e.getMessage())), e);
        } finally {
            unset.forEach(name -> warnings.accept(Diagnostic.warning(
                            step.span(), "the image has no variable " + name + " here, so it expands to nothing")
                    .withHelp("set it in an earlier step, or write ${" + name + ":-} if it may be missing")));
        }
    }

    /**
     * Expands the variables that are known while planning. If none is left, the result is a plain action.
     *
     * @param workdirs the templates of the enclosing {@code in_workdir}s, outermost first, which the action does not hold yet
     * @param known gives null for a variable that only the image can give
     * @throws IllegalArgumentException with a message for the user
     */
    public static Planned plan(Action action, List<String> workdirs, Function<String, @Nullable String> known) {
        Set<String> left = new HashSet<>();
        ExpandableText partly = new ExpandableText(text -> {
            Template template = Template.parse(text).expandKnown(known);
            left.addAll(template.variables());
            return template.toString();
        });
        Action rest = partly.in(action);
        List<String> directories = partly.all(workdirs);
        if (left.isEmpty()) {
            return new Planned(expanded(rest, directories, known, name -> {}), null);
        }
        boolean mayBeAbsolute = Stream.concat(
                        directories.stream().skip(1), Stream.ofNullable(Workdirs.destination(rest)))
                .anyMatch(path -> path.startsWith("$"));
        return mayBeAbsolute
                ? new Planned(rest, new Expand(directories))
                : new Planned(Workdirs.join(directories, rest), new Expand(List.of()));
    }

    private static Action expanded(
            Action action, List<String> workdirs, Function<String, @Nullable String> values, Consumer<String> unset) {
        ExpandableText expanding =
                new ExpandableText(text -> Template.parse(text).expand(values, unset));
        Action plain = Workdirs.join(expanding.all(workdirs), expanding.in(action));
        if (plain instanceof Setting setting && setting.kind() == Setting.Kind.EXPOSE) {
            // One variable may hold several ports, or none.
            List<String> ports = Stream.of(setting.values().get(0).split("\\s+", -1))
                    .filter(port -> !port.isEmpty())
                    .toList();
            plain = new Setting(Setting.Kind.EXPOSE, ports, List.of());
        }
        return ActionChecks.checked(plain);
    }

    private static Step withAction(Step step, Action action) {
        return new Step(step.number(), step.parent(), action, null, step.span(), step.rule());
    }
}
