package dev.modus.cli;

import dev.modus.Program;
import dev.modus.buildkit.HeadStart;
import java.util.List;

/**
 * Gives the second core work while picocli reads its annotations. Most of a short command's time goes into linking code
 * that runs for the first time, so the slowest part of what is to come is rehearsed.
 */
final class WarmUp implements Runnable {
    private static final String PROGRAM = """
            v("1").
            a(V) :- v(V), from("a")::set_user("a"), (copy("a", "a"), run(f"${V}"))::merge.
            """;

    private static final Thread PLANNER = new Thread(new WarmUp(), "warm-up");

    private WarmUp() {}

    /** This guesses, before the arguments are parsed. A wrong guess costs only time. */
    static void begin(List<String> args) {
        if (args.isEmpty()) {
            return;
        }
        if (List.of("build", "run", "ls").contains(args.get(0))
                && !args.contains("embedded")
                && !args.contains("--backend=embedded")
                && !"embedded".equals(System.getenv("MODUS_BACKEND"))) {
            HeadStart.begin();
        } else {
            PLANNER.start();
        }
    }

    /** Two threads that initialise the same classes in different orders could wait for each other for ever. */
    static void await() throws InterruptedException {
        PLANNER.join();
    }

    @Override
    public void run() {
        Program.parse(PROGRAM).query("a(V)").plan();
    }
}
