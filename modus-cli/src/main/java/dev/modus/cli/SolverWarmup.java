package dev.modus.cli;

import dev.modus.Program;

/**
 * Plans a tiny program on another thread while picocli reads the arguments. Each of the two jobs spends most of its time
 * loading and linking classes, so the command then finds the solver ready. Nothing waits for this thread.
 */
final class SolverWarmup implements Runnable {
    private static final String PROGRAM = """
            base("a").
            app(X) :- base(X), from(X), set_workdir("/a"), copy("a", "."), run(f"a ${X}").
            """;

    private SolverWarmup() {}

    /** Starts the warm-up, unless it would have to share the command's only core. */
    static void begin() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            Thread thread = new Thread(new SolverWarmup(), "modus-solver-warmup");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        Program.parse(PROGRAM).query("app(X)").plan();
    }
}
