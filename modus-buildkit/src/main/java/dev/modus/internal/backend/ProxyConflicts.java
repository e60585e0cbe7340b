package dev.modus.internal.backend;

import dev.modus.build.BuildRequest;
import dev.modus.internal.step.Variables;
import dev.modus.plan.Plan;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Warns where a build's proxy variables do less than in {@code docker build}. Docker treats them as build arguments, which
 * replace an image's own values and fill an {@code ARG}. In Modus they are only defaults for runs. No warning shows a
 * value, because a proxy's URL may hold a password.
 */
public final class ProxyConflicts {
    private ProxyConflicts() {}

    /** Returns at most one warning for each variable, at the first step that sets or expands it. */
    public static List<Diagnostic> inSteps(BuildRequest request) {
        Map<String, Diagnostic> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        request.proxies().forEach((name, proxy) -> {
            Pattern use = Pattern.compile("\\$\\{?" + name + "\\b");
            for (Plan plan : request.plans()) {
                for (Step step : plan.steps()) {
                    if (step.parts().stream().anyMatch(part -> expands(part, use)) || expands(step, use)) {
                        found.putIfAbsent(name, notExpanded(step, name));
                    } else if (replaces(step, name, proxy, plan)) {
                        found.putIfAbsent(name, kept(step, "this step", name));
                    }
                }
            }
        });
        return List.copyOf(found.values());
    }

    /** Returns a warning if a run gets a proxy variable from this base's environment in place of the build's. */
    public static Optional<Diagnostic> inBase(Step base, List<String> environment, BuildRequest request) {
        for (Map.Entry<String, String> proxy : request.proxies().entrySet()) {
            String name = proxy.getKey();
            String own = Variables.get(environment, name);
            if (own != null
                    && !own.equals(proxy.getValue())
                    && request.plans().stream().anyMatch(plan -> reachesRun(base, name, plan))) {
                return Optional.of(kept(base, "this image", name));
            }
        }
        return Optional.empty();
    }

    /** A run's command is left to its shell, which does see the proxy. */
    private static boolean expands(Step step, Pattern use) {
        return step.expand() != null
                && use.matcher(step.action() instanceof Run run ? run.env().toString() : step.toString())
                        .find();
    }

    private static boolean replaces(Step step, String name, String proxy, Plan plan) {
        String value = valueSetBy(step, name).orElse(proxy);
        return (!value.equals(proxy) && reachesRun(step, name, plan))
                || step.runs().stream()
                        .anyMatch(run -> !run.env().getOrDefault(name, proxy).equals(proxy));
    }

    private static Optional<String> valueSetBy(Step step, String name) {
        return step.action() instanceof Setting setting
                        && setting.kind() == Setting.Kind.ENV
                        && setting.values().get(0).equals(name)
                ? Optional.of(setting.values().get(1))
                : Optional.empty();
    }

    /** Whether some run inherits the value that a variable has in this image. */
    private static boolean reachesRun(Step image, String name, Plan plan) {
        Set<Step> heirs = new HashSet<>(Set.of(image));
        for (Step step : plan.steps()) {
            if (heirs.contains(step.parent()) && valueSetBy(step, name).isEmpty()) {
                if (step.runs().stream().anyMatch(run -> !run.env().containsKey(name))) {
                    return true;
                }
                heirs.add(step);
            }
        }
        return false;
    }

    private static Diagnostic kept(Step step, String subject, String name) {
        return Diagnostic.warning(
                        step.span(), subject + " sets " + name + ", so runs get that value and not the build's proxy")
                .withNote("`docker build` would put the proxy of its config.json or --build-arg over an ENV or an ARG")
                .withHelp(advice(name) + "; to keep this value without a warning, pass --docker-flags '--build-arg "
                        + name + "='");
    }

    private static Diagnostic notExpanded(Step step, String name) {
        return Diagnostic.warning(step.span(), "$" + name + " is the image's variable here, and not the build's proxy")
                .withNote("after `ARG " + name
                        + "`, `docker build` would use the proxy of its config.json or --build-arg")
                .withHelp(advice(name));
    }

    private static String advice(String name) {
        return "to use the proxy, give `dockerfile` the flag \"--build-arg=" + name + "=VALUE\", or set it in the rule";
    }
}
