package dev.modus.transpile;

import static dev.modus.internal.util.Text.shellQuote;

import dev.modus.internal.util.ImagePaths;
import dev.modus.plan.Caching;
import dev.modus.plan.Run;
import dev.modus.plan.Sandbox;
import dev.modus.source.Span;
import java.util.ArrayList;
import java.util.List;

/** The flags and the command of a {@code RUN}. Its directory and variables are set inside it, so they cannot leak. */
final class RunText {
    private RunText() {}

    static String flags(Run run, boolean asRoot, Span place) {
        Sandbox sandbox = run.sandbox();
        StringBuilder flags = new StringBuilder();
        for (String cache : sandbox.caches()) {
            flags.append("--mount=type=cache,target=")
                    .append(target(run, cache, place))
                    .append(asRoot ? " " : ",mode=0777 ");
        }
        for (Sandbox.Secret secret : sandbox.secrets()) {
            flags.append("--mount=type=secret,id=")
                    .append(Quoting.inFlag(secret.id(), place))
                    .append(",target=")
                    .append(target(run, secret.path(), place))
                    .append(asRoot ? ",required=true " : ",required=true,mode=0444 ");
        }
        if (sandbox.ssh()) {
            flags.append("--mount=type=ssh,target=/dev/.modus/ssh-agent,required=true")
                    .append(asRoot ? " " : ",mode=0666 ");
        }
        return flags + (sandbox.offline() ? "--network=none " : "");
    }

    private static String target(Run run, String path, Span place) {
        return Quoting.inFlag(run.workdir() == null ? path : ImagePaths.join(run.workdir(), path), place);
    }

    static String command(Run run, List<String> shell, boolean directoryExists) {
        StringBuilder setUp = new StringBuilder(cacheKeys(run.caching()));
        if (run.workdir() != null) {
            String directory = shellWord(ImagePaths.clean(run.workdir()).replaceFirst("^(?![/.])", "./"));
            setUp.append(directoryExists ? "" : "test -d " + directory + " || mkdir -p " + directory + "; ");
            setUp.append("cd ").append(directory).append(" || exit; ");
        }
        List<String> oddNames = new ArrayList<>();
        run.env().forEach((name, value) -> {
            if (name.matches("[A-Za-z_]\\w*")) {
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
        if (oddNames.isEmpty() && (setUp.isEmpty() || shell.equals(InferredConfig.DEFAULT_SHELL))) {
            String script = setUp + run.command();
            if (Quoting.fitsShellForm(script)) {
                return script;
            }
            words.addAll(shell);
            words.add(script);
            return Quoting.json(words);
        }
        words.addAll(InferredConfig.DEFAULT_SHELL);
        words.addAll(List.of(setUp + "exec \"$@\"", "sh"));
        words.addAll(oddNames.isEmpty() ? List.of() : List.of("env", "--"));
        words.addAll(oddNames);
        words.addAll(shell);
        words.add(run.command());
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
