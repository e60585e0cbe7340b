package dev.modus.transpile;

import static dev.modus.internal.util.Text.shellQuote;

import dev.modus.internal.step.ResolvedRun;
import dev.modus.internal.step.RunDefaults;
import dev.modus.internal.step.RunMount;
import dev.modus.internal.step.Variables;
import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Caching;
import dev.modus.plan.Run;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;

/** The flags and the command of a {@code RUN}. Its directory and variables are set inside it, so they cannot leak. */
final class RunText {
    private RunText() {}

    static String flags(ResolvedRun resolved, Span place) {
        StringBuilder flags = new StringBuilder();
        for (RunMount mount : resolved.mounts()) {
            String target = "target=" + Quoting.inFlag(mount.path(), place);
            flags.append("--mount=")
                    .append(
                            switch (mount.kind()) {
                                case CACHE -> "type=cache," + target;
                                case SECRET ->
                                    "type=secret,id=" + Quoting.inFlag(mount.id(), place) + "," + target
                                            + ",required=true";
                                case SECRET_ENV, TMPFS, BIND ->
                                    throw Quoting.unsupported(
                                            place, mount.kind().operator());
                                case SSH -> "type=ssh," + target + ",required=true";
                            });
            flags.append(mount.hasDefaultMode() ? " " : ",mode=0" + Integer.toOctalString(mount.mode()) + " ");
        }
        return flags + (resolved.run().sandbox().offline() ? "--network=none " : "");
    }

    static String command(ResolvedRun resolved, boolean directoryExists) {
        Run run = resolved.run();
        List<String> shell = resolved.image().shell();
        StringBuilder setUp = new StringBuilder(cacheKeys(run.caching()));
        if (run.workdir() != null) {
            String directory = shellWord(ImagePaths.clean(run.workdir()).replaceFirst("^(?![/.])", "./"));
            setUp.append(directoryExists ? "" : "test -d " + directory + " || mkdir -p " + directory + "; ");
            setUp.append("cd ").append(directory).append(" || exit; ");
        }
        List<String> oddNames = new ArrayList<>();
        run.env().forEach((name, value) -> {
            if (Variables.isShellName(name)) {
                setUp.append("export ")
                        .append(name)
                        .append('=')
                        .append(shellWord(value))
                        .append("; ");
            } else {
                oddNames.add(name + "=" + value);
            }
        });
        List<String> words = new ArrayList<>();
        if (oddNames.isEmpty() && (setUp.isEmpty() || shell.equals(RunDefaults.DEFAULT_SHELL))) {
            String script = setUp + run.command();
            if (Quoting.fitsShellForm(script)) {
                return script;
            }
            words.addAll(shell);
            words.add(script);
            return Quoting.json(words);
        }
        words.addAll(RunDefaults.DEFAULT_SHELL);
        words.addAll(List.of(setUp + "exec \"$@\"", "sh"));
        words.addAll(oddNames.isEmpty() ? List.of() : List.of("env", "--"));
        words.addAll(oddNames);
        words.addAll(resolved.command());
        return Quoting.json(words);
    }

    /** Commands that do nothing, but make the keys part of the text that Docker caches by. */
    static String cacheKeys(Caching caching) {
        StringBuilder text = new StringBuilder();
        caching.keys()
                .forEach(key ->
                        text.append(": cache key ").append(shellWord(key)).append("; "));
        return text.toString();
    }

    private static String shellWord(String text) {
        return text.matches("[\\w@%+:,./=-]+") ? text : shellQuote(text);
    }
}
