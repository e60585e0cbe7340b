package dev.modus.cli;

import dev.modus.build.BuildOptions;
import dev.modus.build.Builder;
import dev.modus.build.FailedRun;
import dev.modus.build.Store;
import dev.modus.cli.terminal.Humanize;
import dev.modus.cli.terminal.RawTerminal;
import dev.modus.internal.util.Text;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --shell-on-failure}: keeps the first run of a build that fails, and opens a shell in it after the build. */
final class FailureShell {
    private static final String OPTION = "--shell-on-failure";
    private static final int MAX_STEP_WIDTH = 80;

    private final AtomicReference<@Nullable FailedRun> first = new AtomicReference<>();

    @Option(names = OPTION, order = 29, description = "If a `run` fails, open a shell in the files that it left.")
    private boolean wanted;

    /** Asks the builder for failed runs. Throws if there is no terminal, so that nobody waits for a build in vain. */
    BuildOptions applyTo(BuildOptions options) {
        if (!wanted) {
            return options;
        } else if (!Console.isTerminal(0) || !Console.isTerminal(2)) {
            String stream = Console.isTerminal(0) ? "stderr" : "stdin";
            throw new ModusException(Diagnostic.error(null, OPTION + " needs a terminal, and " + stream + " is none")
                    .withHelp("leave the option out, or do not redirect " + stream));
        }
        return options.onFailedRun(run -> {
            if (!first.compareAndSet(null, run)) {
                run.close();
            }
        });
    }

    /** The same work, followed by the shell. By then the progress display is closed and the errors are printed. */
    BuildingCommand.Work after(Console console, BuildingCommand.Work build) {
        return !wanted
                ? build
                : (builder, request) -> {
                    requireContainers(builder);
                    try {
                        int code = build.with(builder, request);
                        if (code != 0) {
                            open(console);
                        }
                        return code;
                    } finally {
                        Optional.ofNullable(first.get()).ifPresent(FailedRun::close);
                    }
                };
    }

    private static void requireContainers(Builder builder) {
        if (builder.store() instanceof Store.Layout) {
            throw new ModusException(
                    Diagnostic.error(null, "this builder cannot do " + OPTION + ": it runs no commands")
                            .withNote("the builder is " + builder.description())
                            .withHelp("leave the option out, or build on Docker or BuildKit"));
        }
    }

    private void open(Console console) throws InterruptedException {
        FailedRun run = first.get();
        if (run == null) {
            console.report(
                    Diagnostic.notice(null, "there is no shell to open, because no command was started and failed")
                            .withHelp("to see the files before a step, put run(\"false\") in front of it"));
            return;
        }
        console.inform("Opening a shell after "
                + Humanize.clip(Text.printable(run.step().toString()), MAX_STEP_WIDTH)
                + ". Nothing that you change is kept; type `exit` to leave.\n");
        run.openShell(new RawTerminal(), console::report);
    }
}
